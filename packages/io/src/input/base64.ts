/** Decodes base64 that may be several padded runs one after another. Returns nothing for other text. */
export function decodeBase64(text: string): Uint8Array | undefined {
  let binary = "";
  try {
    for (const [run] of text.matchAll(/[^=]+/g)) binary += atob(run);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export function encodeBase64(bytes: Uint8Array): string {
  const runs: string[] = [];
  // A multiple of three bytes needs no padding, so the runs join up.
  for (let start = 0; start < bytes.length; start += 24_576) {
    runs.push(btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 24_576))));
  }
  return runs.join("");
}
