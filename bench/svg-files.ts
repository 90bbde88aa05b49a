import { execFileSync } from 'node:child_process';
import { ms, printTable, time, times } from './report.js';

const WIDTH = 512;
const RESVG = `
  import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
  import { Resvg } from '@resvg/resvg-js';
  const folder = process.argv[1];
  for (const name of readdirSync(folder).filter((file) => file.endsWith('.svg'))) {
    try {
      const options = { fitTo: { mode: 'width', value: ${WIDTH} }, logLevel: 'off' };
      writeFileSync('out/bench/svg/' + name + '.png', new Resvg(readFileSync(folder + '/' + name), options).render().asPng());
    } catch {}
  }`;

/** Times the built command line on a folder of SVG files, beside resvg-js. Each is one process, with the installed fonts. */
export function compareSvgFiles(folder: string): void {
  const run = (...args: string[]): number => time(() => execFileSync(process.execPath, args, { stdio: 'ignore' }));
  const [gpu, cpu] = ['gpu', 'cpu'].map((backend) =>
    run('dist/cli.js', 'render', folder, '-o', 'out/bench/svg/', '--width', `${WIDTH}`, '--backend', backend),
  );
  const resvg = run('--input-type=module', '-e', RESVG, folder);
  const rows = Object.entries({ 'pochoir --backend gpu': gpu, 'pochoir --backend cpu': cpu, 'resvg-js': resvg });
  printTable(
    `A folder of SVG files to PNG, ${WIDTH} px wide`,
    ['Program', 'ms', 'Against resvg-js'],
    rows.map(([name, taken]) => [name, ms(taken), times(taken / resvg)]),
  );
}
