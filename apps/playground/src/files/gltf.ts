// Only extensions that fetch no decoder are loaded.
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/EXT_texture_webp.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_unlit.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js";
import "@babylonjs/loaders/glTF/2.0/Extensions/KHR_texture_transform.js";
import { LoadAssetContainerAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Loads a glTF model with its materials. What it refers to must be among `files`: nothing is fetched. */
export async function loadGltf(scene: Scene, main: File, files: readonly File[]): Promise<TransformNode> {
  const urls: string[] = [];
  const preprocessUrlAsync = async (url: string): Promise<string> => {
    const name = decodeURIComponent(url.replace(/^.*[/:]/, ""));
    const file = files.find((other) => other.name === name);
    if (!file) throw new Error(`"${name}" was not dropped with it`);
    urls.push(URL.createObjectURL(file));
    return urls[urls.length - 1];
  };
  try {
    const assets = await LoadAssetContainerAsync(main, scene, {
      pluginOptions: { gltf: { preprocessUrlAsync, animationStartMode: 0 } },
    });
    for (const camera of [...assets.cameras]) camera.dispose();
    assets.addAllToScene();
    return assets.meshes[0];
  } finally {
    for (const url of urls) URL.revokeObjectURL(url);
  }
}
