import { GlobalWorkerOptions, getDocument, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.mjs?url';

GlobalWorkerOptions.workerSrc = workerUrl;

const FILES = import.meta.glob<string>(
  '../../node_modules/pdfjs-dist/{standard_fonts,cmaps,wasm}/*.{pfb,ttf,bcmap,wasm}',
  {
    query: '?url&no-inline',
    import: 'default',
    eager: true,
  },
);

/** Gives pdf.js its fonts, character maps and decoders, wherever the bundler has put them. */
class BinaryDataFactory {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    const path = Object.keys(FILES).find((known) => known.endsWith(`/${filename}`)) as string;
    return new Uint8Array(await (await fetch(FILES[path])).arrayBuffer());
  }
}

/** With no font faces, pdf.js draws each glyph as a path, which is exact at any zoom. */
export function openPdf(data: ArrayBuffer, options: { CanvasFactory?: object } = {}): Promise<PDFDocumentProxy> {
  return getDocument({ data, disableFontFace: true, useSystemFonts: false, BinaryDataFactory, ...options }).promise;
}
