// Gets at the WebAssembly that is built into the package, in a way that a strict content security policy allows.

/** The magic number and the version, and nothing else. */
const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** Throws, naming the cause, where WebAssembly cannot be compiled. `purpose` starts the message. */
export function checkWasm(purpose: string): void {
  if (typeof WebAssembly !== 'object') throw new Error(`${purpose} needs WebAssembly, which is switched off here`);
  try {
    new WebAssembly.Module(Uint8Array.from(EMPTY_MODULE));
  } catch (cause) {
    throw new Error(
      `${purpose} needs WebAssembly: add 'wasm-unsafe-eval' to script-src in the page's Content Security Policy`,
      { cause },
    );
  }
}

/** The bytes of a base64 `data:` URL. To `fetch` one, a page's policy would have to allow it. */
export function inlinedBytes(url: string): Uint8Array<ArrayBuffer> {
  const binary = atob(url.slice(url.indexOf(',') + 1));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
