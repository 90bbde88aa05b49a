// What all the pages share: the menu, messages, the sign of loading, and files.
import type { Renderer } from 'pochoir';

const PAGES = {
  map: 'Map',
  chart: 'Chart',
  editor: 'Editor',
  graph: 'Graph',
  viewer: 'SVG viewer',
  documents: 'PDF and Lottie',
  loupe: 'Loupe',
  embed: '3D pass',
  benchmark: 'Benchmark',
  kernel: 'Kernel',
  clippers: 'Clippers',
};

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text: string): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function find<T extends HTMLElement>(selector: string): T {
  return document.querySelector(selector) as T;
}

export function fillTable(rows: readonly (readonly string[])[], selector = 'table'): void {
  const table = find<HTMLTableElement>(selector);
  table.replaceChildren();
  for (const row of rows) table.insertRow().append(...row.map((cell) => element('td', cell)));
}

/** Waits for the next frame, and for a renderer's GPU to have drawn it. */
export async function nextFrame(renderer?: Renderer): Promise<void> {
  await new Promise(requestAnimationFrame);
  await renderer?.device?.queue.onSubmittedWorkDone();
}

/** Takes the sign of loading away, once the picture is there. */
export async function loaded(renderer?: Renderer): Promise<void> {
  await nextFrame(renderer);
  document.querySelector('.loading')?.setAttribute('hidden', '');
}

/** Runs something that the user has asked for. Its failure is shown, and an earlier one is cleared. */
export async function attempt(action: () => unknown): Promise<void> {
  showError('');
  try {
    await action();
  } catch (error) {
    showError(error);
  }
}

/** Hands over each file that is dropped on the page or chosen in its file field, one after the other. */
export function onFile(open: (file: File) => Promise<void>): void {
  let queue = Promise.resolve();
  const take = (file: File | undefined): void => {
    if (!file) return;
    find('.loading').hidden = false;
    queue = queue.then(() => attempt(() => open(file))).then(() => loaded());
  };
  const picker = find<HTMLInputElement>('[type=file]');
  picker.addEventListener('change', () => {
    take(picker.files?.[0]);
    // A field that keeps its file says nothing when the same one is chosen again.
    picker.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files[0]);
  });
}

export function showError(error: unknown): void {
  find('[role=alert]').textContent = error instanceof Error ? error.message : String(error);
  if (error) loaded();
}

const current = document.body.dataset.page;
const root = current ? '../' : './';
find('nav').append(
  ...[['', 'Pochoir'], ...Object.entries(PAGES)].map(([page, title]) =>
    Object.assign(element('a', title), {
      href: `${root}${page && `${page}/`}`,
      ariaCurrent: page === current ? 'page' : null,
    }),
  ),
);
addEventListener('error', (event) => showError(event.error ?? event.message));
addEventListener('unhandledrejection', (event) => showError(event.reason));
find('[role=alert]').addEventListener('click', () => showError(''));
