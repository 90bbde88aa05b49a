// A user's minifier leaves property names and shader source alone. This build step shortens those that are ours alone.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import type { Plugin } from 'vite';

/** Shorter names gain little, and many are WGSL built-ins. */
const MIN_LENGTH = 4;
/** Names that the source declares, and that JavaScript or WGSL also use in ways that the types do not show. */
const RESERVED = ['vertex', 'fragment', 'position', 'step', 'uniform', 'storage', 'compute', 'default', 'length'];

const read = (file: string): string => readFileSync(file, 'utf8');
const withoutComments = (text: string): string => text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
const wordsIn = (text: string): string[] => text.match(/[A-Za-z_]\w*/g) ?? [];

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) =>
    name.endsWith(ending) ? join(folder, name) : [],
  );
}

/** The words of the published types, as far as the entries reach. */
function publicWords(entries: readonly string[]): string[] {
  const files = new Set(entries);
  const words: string[] = [];
  for (const file of files) {
    const text = withoutComments(read(file)).replace(/^\s*private .*/gm, '');
    for (const [, target] of text.matchAll(/from '(\.[^']*)\.js'/g)) files.add(join(dirname(file), `${target}.d.ts`));
    words.push(...wordsIn(text));
  }
  return words;
}

/** The core's property names, and the names that must stay: those of the platform and libraries, and any word in a string. */
function scanSource(): { declared: string[]; fixed: string[] } {
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, '.');
  const files = filesIn('src', '.ts');
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const declared: string[] = [];
  const fixed: string[] = [];
  const isForeign = (symbol: ts.Symbol | undefined): boolean =>
    Boolean(symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('node_modules')));

  // Every member of every WebGPU type, since descriptors are also built far from where they are used.
  for (const file of program.getSourceFiles())
    if (file.fileName.includes('@webgpu')) fixed.push(...wordsIn(withoutComments(file.text)));
  for (const file of files) {
    // Elsewhere, objects are handed to libraries, and their keys are looked up with text from users.
    const isCore = !/^src.(svg|cli|node|scene.color)/.test(file);
    const visit = (node: ts.Node): void => {
      if (ts.isLiteralTypeNode(node)) return;
      if (ts.isImportDeclaration(node) && !/^.\./.test(node.moduleSpecifier.getText()))
        fixed.push(...wordsIn(node.getText()));
      if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node) || ts.isRegularExpressionLiteral(node)) {
        if (!ts.isImportDeclaration(node.parent)) fixed.push(...wordsIn(node.text));
      } else if (ts.isIdentifier(node) && isForeign(checker.getSymbolAtLocation(node))) fixed.push(node.text);
      else if (ts.isObjectLiteralExpression(node) || ts.isObjectBindingPattern(node)) {
        const type = ts.isObjectBindingPattern(node)
          ? checker.getTypeAtLocation(node)
          : checker.getContextualType(node);
        for (const part of type?.isUnion() ? type.types : type ? [type] : []) {
          fixed.push(
            ...part
              .getProperties()
              .filter(isForeign)
              .map(({ name }) => name),
          );
        }
      }
      const isMember =
        ts.isClassElement(node) ||
        ts.isTypeElement(node) ||
        ts.isObjectLiteralElementLike(node) ||
        ts.isParameterPropertyDeclaration(node, node.parent);
      if (isMember && node.name) (isCore ? declared : ts.isClassElement(node) ? [] : fixed).push(node.name.getText());
      ts.forEachChild(node, visit);
    };
    visit(program.getSourceFile(file) as ts.SourceFile);
  }
  return { declared, fixed };
}

function shortNames(typeEntries: readonly string[]): Map<string, string> {
  const { declared, fixed } = scanSource();
  const shaders = withoutComments(filesIn('shaders', '.wgsl').map(read).join('\n'));
  const inShaders = [...shaders.matchAll(/^(?:fn|struct|override|const|alias) (\w+)|^ {2}(\w+): .*,$/gm)].map(
    (match) => match[1] ?? match[2],
  );
  const kept = new Set([...fixed, ...publicWords(typeEntries), ...RESERVED]);
  const names = [...new Set([...declared, ...inShaders])].filter(
    (name) => /^\w+$/.test(name) && name.length >= MIN_LENGTH && !kept.has(name),
  );
  // Two letters, one of them a capital: valid in both languages, and a form that no name here has.
  const letters = (i: number): string => String.fromCharCode(65 + (Math.floor(i / 26) % 26), 97 + (i % 26));
  return new Map(names.map((name, i) => [name, i < 26 * 26 ? letters(i) : `${letters(i)}_`]));
}

/** Drops comments and spaces, and names each function's parameters and variables by letter. */
function minifyWgsl(source: string): string {
  return withoutComments(source)
    .replace(/^fn .*\}$|^fn [\s\S]*?^\}/gm, (body) => {
      const locals = [
        ...new Set([...body.matchAll(/\b(?:let|var|const) (\w+)|(\w+):(?! \{)/g)].map((match) => match[1] ?? match[2])),
      ];
      const nameOf = (index: number): string =>
        String.fromCharCode(97 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26));
      return body.replace(/(?<![.\w]|@builtin\()\w+/g, (word) =>
        locals.includes(word) ? nameOf(locals.indexOf(word)) : word,
      );
    })
    .replace(/\s+/g, ' ')
    .replace(/ ?([,;:(){}[\]*+/]) ?| ([-=!+*<>]?=|->|[|&<>]{1,2}|-(?! -)) /g, '$1$2')
    .replace(/,([)}])|(?<=\d\.)0\b/g, '$1');
}

/** `typeEntries` are the entries' declaration files, which must have been built. */
export function shrink(typeEntries: readonly string[]): Plugin {
  let names: Map<string, string>;
  return {
    name: 'shrink',
    apply: 'build',
    buildStart(): void {
      names = shortNames(typeEntries);
    },
    load: (id) =>
      id.endsWith('.wgsl?raw')
        ? `export default ${JSON.stringify(minifyWgsl(read(id.replace('?raw', ''))))}`
        : undefined,
    enforce: 'pre',
    // Module specifiers are passed over, since a chunk may be named like a property.
    renderChunk: (code) => code.replace(/(?:from |import\()"[^"]*"|\w+/g, (word) => names.get(word) ?? word),
  };
}
