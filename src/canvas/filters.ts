// A context's `filter`.
import { parseFilter, splitWords } from '../filter/css.js';

/** Whether it names a `<filter>` element, which only the page's own browser can apply. */
export const refersToPage = (filter: string): boolean => /url\(/i.test(filter);

export function isFilter(text: string): boolean {
  if (text === 'none') return true;
  try {
    const functions = withoutReferences(text);
    return Boolean(parseFilter(functions)) || (functions === '' && refersToPage(text));
  } catch {
    return false;
  }
}

export function withoutReferences(filter: string): string {
  return splitWords(filter)
    .filter((word) => !/^url\(.*\)$/is.test(word))
    .join(' ');
}
