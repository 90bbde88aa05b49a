const PAGES = {
  map: 'Map',
  chart: 'Chart',
  editor: 'Editor',
  graph: 'Graph',
  viewer: 'SVG viewer',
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

/** Hands over each file that is dropped on the page or chosen in its file field. */
export function onFile(open: (file: File) => Promise<void>): void {
  const take = (files: FileList | null | undefined): void => void (files?.[0] && open(files[0]).catch(showError));
  const picker = find<HTMLInputElement>('[type=file]');
  picker.addEventListener('change', () => take(picker.files));
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    take(event.dataTransfer?.files);
  });
}

export function showError(error: unknown): void {
  find('[role=alert]').textContent = error instanceof Error ? error.message : String(error);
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
