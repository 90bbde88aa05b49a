import { readFileSync } from 'node:fs';

/** The JavaScript blocks of a Markdown file. */
export function docSamples(file) {
  const text = readFileSync(file, 'utf8');
  return [...text.matchAll(/```jsx?\n([\s\S]*?)```/g)].map(({ 1: code, index }) => ({
    code,
    where: `${file}:${text.slice(0, index).split('\n').length}`,
  }));
}
