import * as pochoir from 'pochoir';

const square = new pochoir.Scene();
square.fill(new pochoir.Path().rect(10, 10, 40, 40), 'red');

Object.assign(window, pochoir, {
  square,
  canvas: document.querySelector('canvas'),
  startWorker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
});
