// Six libraries, each handed a canvas element and otherwise used as its own manual shows. This runs in a page.
import pdfUrl from '../../examples/documents/sample.pdf?url';
import { lottieFile } from './lottie-file.js';

export const [WIDTH, HEIGHT] = [800, 600];

/** Draws one frame. No two frames are alike. */
export type Draw = (frame: number) => unknown;
type Start = (element: HTMLCanvasElement) => Promise<Draw>;

const wave = (length: number, frame: number, phase: number): number[] =>
  Array.from({ length }, (_, i) => 50 + 30 * Math.sin(i / 5 + frame / 9 + phase) + 12 * Math.sin(i * 1.7 + phase));
const indices = (length: number): string[] => Array.from({ length }, (_, i) => `${i}`);

const chartJs: Start = async (element) => {
  const { Chart } = await import('chart.js/auto');
  const datasets = [
    {
      type: 'line' as const,
      label: 'Visits',
      data: [0],
      borderColor: '#c8402f',
      backgroundColor: '#c8402f30',
      fill: true,
      tension: 0.4,
    },
    { type: 'line' as const, label: 'Forecast', data: [0], borderColor: '#f0b35a', borderDash: [6, 4] },
    { type: 'bar' as const, label: 'Sales', data: [0], backgroundColor: '#24566b', borderRadius: 3 },
  ];
  const options = { responsive: false, animation: false as const, scales: { y: { min: 0, max: 100 } } };
  const chart = new Chart(element, { data: { labels: indices(60), datasets }, options });
  return (frame) => {
    for (const [i, dataset] of chart.data.datasets.entries()) dataset.data = wave(60, frame, 2 * i);
    chart.update('none');
  };
};

const echarts: Start = async (element) => {
  const { init, graphic } = await import('echarts');
  const chart = init(element, null, { width: WIDTH, height: HEIGHT });
  const color = new graphic.LinearGradient(0, 0, 0, 1, [
    { offset: 0, color: '#24566b' },
    { offset: 1, color: '#24566b10' },
  ]);
  chart.setOption({
    animation: false,
    title: { text: 'Readings' },
    legend: {},
    xAxis: { data: indices(60) },
    yAxis: { max: 100 },
  });
  return (frame) => {
    const series = [
      { name: 'Level', type: 'line', smooth: true, areaStyle: { color }, data: wave(60, frame, 0) },
      { name: 'Flow', type: 'bar', data: wave(60, frame, 2).map((value) => value / 2) },
      {
        name: 'Share',
        type: 'pie',
        radius: [25, 60],
        center: [640, 130],
        data: wave(5, frame, 1).map((value, i) => ({ value, name: `Part ${i}` })),
      },
    ];
    chart.setOption({ series });
    chart.getZr().flush();
  };
};

const konva: Start = async (element) => {
  const { default: Konva } = await import('konva');
  // Konva makes its own elements. The first that a layer asks for is the one that it shows.
  const stage = new Konva.Stage({
    container: document.body.appendChild(document.createElement('div')),
    width: WIDTH,
    height: HEIGHT,
  });
  const { createCanvasElement } = Konva.Util;
  const waiting = [element];
  Konva.Util.createCanvasElement = () => waiting.pop() ?? createCanvasElement();
  Konva.autoDrawEnabled = false;
  const layer = new Konva.Layer({ listening: false });
  Konva.Util.createCanvasElement = createCanvasElement;
  stage.add(layer);
  const turning = Array.from({ length: 120 }, (_, i) => {
    const style = {
      x: 45 + 64 * (i % 12),
      y: 40 + 57 * Math.floor(i / 12),
      fill: `hsl(${3 * i} 60% 60%)`,
      perfectDrawEnabled: false,
    };
    const [card, rim] = [
      { width: 44, height: 30, cornerRadius: 6, shadowBlur: 6, shadowOpacity: 0.5 },
      { stroke: '#223', strokeWidth: 2 },
    ];
    return [
      () => new Konva.Rect({ ...style, ...card, offset: { x: 22, y: 15 } }),
      () => new Konva.Star({ ...style, ...rim, numPoints: 6, innerRadius: 12, outerRadius: 26 }),
      () => new Konva.Arc({ ...style, ...rim, innerRadius: 12, outerRadius: 24, angle: 250, dash: [5, 3] }),
      () => new Konva.Text({ ...style, text: `Item ${i}`, fontSize: 14, fill: '#223', offset: { x: 24, y: 7 } }),
    ][i % 4]();
  });
  layer.add(...turning);
  return (frame) => {
    for (const [i, shape] of turning.entries()) shape.rotation(3 * frame + 11 * i);
    layer.draw();
  };
};

const pdfJs: Start = async (canvas) => {
  const { openPdf } = await import('../../examples/documents/pdf.js');
  const page = await (await openPdf(await (await fetch(pdfUrl)).arrayBuffer())).getPage(1);
  // With this intent, pdf.js does not wait for animation frames.
  return (frame) =>
    page.render({ canvas, intent: 'print', viewport: page.getViewport({ scale: 1 + frame / 400 }) }).promise;
};

function lottie(mattes: number): Start {
  return async (element) => {
    const { default: player } = await import('lottie-web');
    const rendererSettings = { context: element.getContext('2d') as CanvasRenderingContext2D, clearCanvas: true };
    const options = {
      renderer: 'canvas',
      autoplay: false,
      animationData: lottieFile(WIDTH, HEIGHT, mattes),
      rendererSettings,
    };
    const animation = player.loadAnimation(options as never);
    return (frame) => animation.goToAndStop((frame + 1) % 120, true);
  };
}

const roughJs: Start = async (element) => {
  const sketch = (await import('roughjs')).default.canvas(element);
  const fillStyles = ['hachure', 'cross-hatch', 'zigzag', 'solid'];
  return (frame) => {
    element.getContext('2d')?.clearRect(0, 0, WIDTH, HEIGHT);
    for (let i = 0; i < 24; i++) {
      const [x, y] = [20 + 130 * (i % 6), 20 + 145 * Math.floor(i / 6)];
      const style = {
        seed: 1 + i + 24 * frame,
        fill: `hsl(${15 * i} 60% 50%)`,
        fillStyle: fillStyles[i % 4],
        hachureGap: 6,
      };
      if (i % 3 === 0) sketch.circle(x + 55, y + 60, 110, style);
      else sketch.rectangle(x, y, 110, 120, style);
    }
  };
};

export const CASES = {
  'Chart.js': chartJs,
  ECharts: echarts,
  Konva: konva,
  'pdf.js': pdfJs,
  'lottie-web': lottie(0),
  'lottie-web, mattes': lottie(3),
  roughjs: roughJs,
};
export type CaseName = keyof typeof CASES;
