// The `render` command: SVG files in, PNG files out.
import { mkdir } from 'node:fs/promises';
import { Path } from '../geometry/path.js';
import { encodePng } from '../image/encode-png.js';
import { replaceFile } from '../node/png.js';
import type { SizedOptions } from '../plan/options.js';
import type { Pixels } from '../scene/bitmap.js';
import { loadSvg, type Svg } from '../svg/index.js';
import { fitViewBox } from '../svg/viewport.js';
import type { RenderCommand } from './arguments.js';
import { type Draw, openBackend } from './backend.js';
import { planTasks, readInput, type Task } from './files.js';
import { openFonts } from './fonts.js';
import { linkReader } from './links.js';
import { checkOutputs } from './outputs.js';
import { causeOf, grouped, type Reporter } from './reporter.js';
import { uninterrupted } from './signals.js';

function frameFor(
  svg: Svg,
  { width: askedWidth, height: askedHeight, scale, background }: RenderCommand,
): SizedOptions {
  const factor = askedWidth ? askedWidth / svg.width : askedHeight ? askedHeight / svg.height : (scale ?? 1);
  const width = askedWidth ?? Math.max(Math.round(svg.width * factor), 1);
  const height = askedHeight ?? Math.max(Math.round(svg.height * factor), 1);
  const isFitted = Boolean(askedWidth && askedHeight);
  // What lies outside the page would show in the margins.
  if (isFitted) svg.scene.clip = new Path().rect(0, 0, svg.width, svg.height);
  // Otherwise the page is stretched by the part of a pixel that rounding took, so that it fills the picture.
  const view = fitViewBox(
    { x: 0, y: 0, ...svg },
    { width, height },
    isFitted ? undefined : { align: undefined, slice: false },
  );
  return { width, height, view, background };
}

function writeToStdout(pixels: Pixels): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(encodePng(pixels), (error) => (error ? reject(error) : resolve()));
  });
}

/** Renders every input. One that fails is reported and does not stop the rest. Returns whether all succeeded. */
export async function renderFiles(command: RenderCommand, reporter: Reporter): Promise<boolean> {
  const { tasks, folder } = planTasks(command);
  await checkOutputs(tasks, command.resources);
  const fonts = openFonts(command, (message) => reporter.tell(message));
  let backend: Promise<Draw> | undefined;
  let failures = 0;

  const load = async ({ input }: Task, name: string): Promise<Svg> => {
    const svg = await loadSvg(await readInput(input), { ...fonts, resolve: linkReader(input, command.resources) });
    svg.scene.seamless = command.seamless;
    const [first, ...others] = svg.warnings;
    if (command.strict && first)
      throw new Error(`${first} (--strict${others.length > 0 ? `, and ${others.length} more` : ''})`);
    for (const warning of grouped(svg.warnings)) reporter.tell(`${name}: warning: ${warning}`);
    return svg;
  };

  const save = async ({ output }: Task, pixels: Pixels): Promise<void> => {
    try {
      if (folder) await mkdir(folder, { recursive: true });
      await (output === '-' ? writeToStdout(pixels) : replaceFile(output, encodePng(pixels), uninterrupted));
    } catch (error) {
      throw new Error(`cannot write ${output === '-' ? 'to standard output' : output}: ${causeOf(error)}`);
    }
  };

  for (const [index, task] of tasks.entries()) {
    const name = task.input === '-' ? 'standard input' : task.input;
    const fail = (error: unknown): undefined => {
      reporter.tell(`${name}: ${causeOf(error)}`);
      failures++;
    };
    reporter.progress(index, tasks.length, name);
    const svg = await load(task, name).catch(fail);
    if (!svg) continue;
    // Opened late, so that a bad input fails at once. A failure here ends the whole run.
    backend ??= openBackend(command.backend, (message) => reporter.tell(message));
    const draw = await backend;
    await draw(svg.scene, frameFor(svg, command))
      .then((pixels) => save(task, pixels))
      .catch(fail);
  }
  reporter.clearProgress();
  return failures === 0;
}
