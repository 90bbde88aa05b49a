// Reads and checks the command line.
import { parseArgs } from 'node:util';
import { checkChoice, show } from '../base/check.js';
import { parseColor } from '../scene/color.js';

export const HELP = `Usage: pochoir render <input>... [-o <output>] [options]

Renders SVG and svgz files to PNG.

  <input>                 A file, a folder of them, a pattern, or - for standard input
  -o, --output <path>     A PNG file, a folder, or - for standard output.
                          A new name with no extension is a folder.
                          Default: beside each input
      --width <pixels>    With only one of these, the other side keeps the proportions.
      --height <pixels>   With both, the picture is fitted and centred
      --scale <factor>    Multiplies the file's own size
      --background <css>  A colour to draw on. Default: transparent
      --backend <name>    auto, gpu or cpu. Default: auto, which takes only a real GPU
      --jobs <count>      The most threads that draw a batch on the CPU. Default: one for each core
      --font <path>       A font file, or a folder of them. It may be repeated
      --font-family <name=family>
                          The family to use for a name, as in serif=Lora. It may be repeated
      --no-system-fonts   Use only the fonts given with --font
      --resources <path>  Another folder that linked files may be read from. It may be repeated.
                          Default: only the input's own folder and below
      --seamless          Draw exact edges between shapes, at some cost in time
      --strict            Fail on any warning
  -h, --help              Show this help
  -v, --version           Show the version
`;

const BACKENDS = ['auto', 'gpu', 'cpu'] as const;
export type BackendName = (typeof BACKENDS)[number];

export interface RenderCommand {
  readonly inputs: readonly string[];
  readonly output: string | undefined;
  readonly width: number | undefined;
  readonly height: number | undefined;
  readonly scale: number | undefined;
  readonly background: string | undefined;
  readonly backend: BackendName;
  readonly jobs: number | undefined;
  readonly strict: boolean;
  readonly seamless: boolean;
  readonly fonts: readonly string[];
  readonly families: readonly (readonly [name: string, family: string])[];
  readonly systemFonts: boolean;
  readonly resources: readonly string[];
}

function positive(flag: string, text: string | undefined, whole: boolean): number | undefined {
  if (text === undefined) return undefined;
  const value = Number(text);
  if (value > 0 && (whole ? Number.isInteger(value) : Number.isFinite(value))) return value;
  throw new Error(`${flag} must be a ${whole ? 'whole ' : ''}number above 0, got ${show(text)}`);
}

export function parseMapping(text: string): [name: string, family: string] {
  const [, name, family] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new Error(`--font-family must be a name, = and a family, got ${show(text)}`);
  return [name.trim(), family.trim()];
}

/** Throws on any misuse, before a file is touched. */
export function parseCommand(args: string[]): RenderCommand | 'help' | 'version' {
  const text = { type: 'string' } as const;
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      output: { ...text, short: 'o' },
      width: text,
      height: text,
      scale: text,
      background: text,
      backend: text,
      jobs: text,
      font: { ...text, multiple: true },
      'font-family': { ...text, multiple: true },
      'no-system-fonts': { type: 'boolean' },
      resources: { ...text, multiple: true },
      seamless: { type: 'boolean' },
      strict: { type: 'boolean' },
      help: { type: 'boolean', short: 'h' },
      version: { type: 'boolean', short: 'v' },
    },
  });
  if (values.help) return 'help';
  if (values.version) return 'version';
  const [command, ...inputs] = positionals;
  if (command !== 'render') throw new Error(command ? `Unknown command ${show(command)}` : 'No command given');
  if (inputs.length === 0) throw new Error('No input file given');
  if (inputs.length > 1 && (inputs.includes('-') || values.output === '-'))
    throw new Error('- works with one input only');
  if (values.scale && (values.width || values.height))
    throw new Error('--scale cannot be combined with --width or --height');
  if (values.background !== undefined) parseColor(values.background);
  return {
    inputs,
    output: values.output,
    width: positive('--width', values.width, true),
    height: positive('--height', values.height, true),
    scale: positive('--scale', values.scale, false),
    background: values.background,
    backend: checkChoice('backend', values.backend ?? 'auto', BACKENDS),
    jobs: positive('--jobs', values.jobs, true),
    strict: values.strict ?? false,
    seamless: values.seamless ?? false,
    fonts: values.font ?? [],
    families: values['font-family']?.map(parseMapping) ?? [],
    systemFonts: !values['no-system-fonts'],
    resources: values.resources ?? [],
  };
}
