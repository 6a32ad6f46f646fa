/// <reference types="vite/client" />

declare module "draco3dgltf/draco_decoder_gltf_nodejs.js" {
  const createDecoder: (options: { locateFile(): string }) => Promise<unknown>;
  export default createDecoder;
}
