// A font that can be chosen before it has been read, since a machine may have thousands.
import { FileFont } from './file-font.js';
import type { Font } from './font.js';
import { type FontDescription, fullNamesIn } from './sfnt.js';

/** @internal */
export interface FontSource extends FontDescription {
  /** Undefined if it turns out to be damaged. */
  open(): Font | undefined;
  /** False if it surely lacks a character. */
  mayHave(codePoint: number): boolean;
  /** Those that CSS's `local()` may call it by. */
  fullNames(): readonly string[];
}

/** @internal */
export function sourceOf(font: Font, restated: Partial<FontDescription> = {}): FontSource {
  const { family, families, weight, style, stretch, axes } = font;
  return {
    ...{ family, families, weight, style, stretch, axes, ...restated },
    open: () => font,
    mayHave: () => true,
    fullNames: () => (font instanceof FileFont ? fullNamesIn(font.file.table('name')) : []),
  };
}
