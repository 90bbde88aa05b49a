// As much of testharness.js and of a worker as the canvas tests use. `runTest` is sent to a page as text, so it stands alone.

/** What a test runs on. */
export interface Host {
  readonly globals: Record<string, unknown>;
  read(url: string): Promise<Blob>;
  decode(blob: Blob): Promise<unknown>;
  addFont(family: string, url: string): Promise<unknown>;
  /** Returns a function that stops listening. */
  onRejection(listener: (reason: unknown) => void): () => void;
}

/** Gives why a test has failed, or an empty string. Many tests drop their promises, so it waits for all that they have started. */
export async function runTest(source: string, host: Host): Promise<string> {
  const faults: unknown[] = [];
  const started: Promise<unknown>[] = [];
  const fonts: Promise<unknown>[] = [];
  let isDone = false;
  const track = <T>(promise: Promise<T>): Promise<T> => {
    started.push(promise.catch(() => {}));
    return promise.then((value) => value);
  };
  const guarded =
    (step: (...values: unknown[]) => void) =>
    (...values: unknown[]): void => {
      try {
        step(...values);
      } catch (error) {
        faults.push(error);
      }
    };
  const check = (isRight: boolean, message: string): void => {
    if (!isRight) throw new Error(message);
  };
  const thrownBy = (run: () => void): Error | undefined => {
    try {
      run();
    } catch (error) {
      return error as Error;
    }
    return undefined;
  };
  const codeOf = (name: string): unknown => Reflect.get(DOMException, name) ?? new DOMException('', name).code;
  const fontSet = {
    add: ({ family, url }: { family: string; url: string }) => fonts.push(track(host.addFont(family, url))),
    get ready() {
      return Promise.all(fonts);
    },
  };
  const test = {
    step: (step: () => void) => guarded(step)(),
    step_func: guarded,
    done() {
      isDone = true;
    },
  };
  const globals = {
    ...host.globals,
    self: { ...host.globals, fonts: fontSet, Uint8ClampedArray, ImageData: host.globals.ImageData ?? ImageData },
    importScripts() {},
    done() {},
    async_test: () => test,
    assert_true: (value: unknown, text: string) => check(value === true, text),
    assert_equals: (a: unknown, b: unknown, text: string) => check(Object.is(a, b), `${text}: ${a} is not ${b}`),
    assert_not_equals: (a: unknown, b: unknown, text: string) => check(!Object.is(a, b), text),
    assert_approx_equals: (a: number, b: number, most: number, text: string) =>
      check(Math.abs(a - b) <= most, `${text}: ${a} is not near ${b}`),
    assert_regexp_match: (text: string, pattern: RegExp) =>
      check(pattern.test(text), `${text} does not match ${pattern}`),
    assert_throws_js: (kind: unknown, run: () => void) =>
      check(thrownBy(run)?.constructor === kind, `${run} throws ${thrownBy(run)}`),
    assert_throws_dom: (name: string, run: () => void) =>
      check((thrownBy(run) as DOMException)?.code === codeOf(name), `${run} throws ${thrownBy(run)}`),
    createImageBitmap: (blob: Blob) => track(host.decode(blob)),
    FontFace: function FontFace(family: string, src: string) {
      return { family, url: /\/[\w/.]+/.exec(src)?.[0], load() {} };
    },
    XMLHttpRequest: class {
      url = '';
      response: Blob | undefined;
      onload: (() => void) | undefined;

      open(_: string, url: string): void {
        this.url = url;
      }

      send(): void {
        track(host.read(this.url)).then((response) => Object.assign(this, { response }).onload?.());
      }
    },
  };
  const stopListening = host.onRejection((reason) => faults.push(reason));
  guarded(() => new Function(...Object.keys(globals), source)(...Object.values(globals)))();
  do {
    await Promise.all(started.splice(0));
    // Rejections are reported in a later task.
    for (let i = 0; i < 2; i++) await new Promise((resolve) => setTimeout(resolve));
  } while (started.length > 0);
  stopListening();
  return faults.length > 0 ? `${faults[0]}`.replace(/\s+/g, ' ').slice(0, 200) : isDone ? '' : 'It never ends';
}
