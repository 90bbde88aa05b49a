import * as pochoir from 'pochoir';
import { Viewport } from 'pochoir/viewport';

const square = new pochoir.Scene();
square.fill(new pochoir.Path().rect(10, 10, 40, 40), 'red');

Object.assign(window, pochoir, {
  square,
  Viewport,
  canvas: document.querySelector('canvas'),
  startWorker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
});
