const PAGES = {
  kernel: 'Kernel',
  clippers: 'Clippers',
  loupe: 'Loupe',
  map: 'Map',
  viewer: 'SVG viewer',
  embed: '3D pass',
};

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, text: string): HTMLElementTagNameMap[Tag] {
  return Object.assign(document.createElement(tag), { textContent: text });
}

export function find<T extends HTMLElement>(selector: string): T {
  return document.querySelector(selector) as T;
}

export function fillTable(rows: readonly (readonly string[])[]): void {
  const table = find<HTMLTableElement>('table');
  table.replaceChildren();
  for (const row of rows) table.insertRow().append(...row.map((cell) => element('td', cell)));
}

/** Returns a function that asks for `draw` to run once, in the next animation frame. */
export function onNextFrame(draw: () => void): () => void {
  let request = 0;
  return () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(draw);
  };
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
