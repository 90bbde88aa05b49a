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

type Import = (...values: number[]) => unknown;

/** A running C or Rust library. Its functions take and give numbers, and pointers are offsets into its memory. */
export class WasmLibrary {
  private readonly exports: WebAssembly.Exports;

  /** `imports` are matched by the start of their names. The library fails if it calls any other. */
  constructor(module: WebAssembly.Module, imports: Readonly<Record<string, Import>>) {
    const given: Record<string, Record<string, Import>> = {};
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      given[from] ??= {};
      given[from][name] =
        Object.entries(imports).find(([start]) => name.startsWith(start))?.[1] ??
        ((): never => {
          throw new Error('the decoder gave up on it');
        });
    }
    this.exports = new WebAssembly.Instance(module, given).exports;
  }

  get memory(): WebAssembly.Memory {
    return this.exports.memory as WebAssembly.Memory;
  }

  call(name: string, ...values: number[]): number {
    return (this.exports[name] as (...values: number[]) => number)(...values);
  }

  /** Valid until the next call. */
  bytesAt(pointer: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.memory.buffer, pointer >>> 0, length >>> 0);
  }

  allocate(length: number): number {
    const pointer = 'malloc' in this.exports ? this.call('malloc', length) : this.call('__wbindgen_malloc', length, 1);
    if (pointer === 0) throw new Error('it needs more memory than there is');
    return pointer;
  }

  /** Copies bytes in, and gives their pointer. */
  put(bytes: Uint8Array | Uint8ClampedArray): number {
    const pointer = this.allocate(bytes.length);
    this.bytesAt(pointer, bytes.length).set(bytes);
    return pointer;
  }
}

/** Gives a function that compiles an inlined module on its first call. `purpose` starts the message if that is forbidden. */
export function compiledOnce(url: string, purpose: string): () => Promise<WebAssembly.Module> {
  let compiling: Promise<WebAssembly.Module> | undefined;
  return () => {
    checkWasm(purpose);
    compiling ??= WebAssembly.compile(inlinedBytes(url));
    return compiling;
  };
}
