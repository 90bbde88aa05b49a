import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { withoutComments } from './wgsl.js';

/** Files whose classes reach users, who may extend them or add properties of their own. */
const HANDED_OUT = /^src.(scene.|renderer.\w+-renderer|geometry.path\.ts)/;
/** The one source file whose strings are WGSL. */
const LAYOUT = join('src', 'gpu', 'layout.ts');

export const read = (file: string): string => readFileSync(file, 'utf8');
export const wordsIn = (text: string): string[] => text.match(/[A-Za-z_]\w*/g) ?? [];

export function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .flatMap((name) => (name.endsWith(ending) ? join(folder, name) : []))
    .sort();
}

function isMember(node: ts.Node): node is ts.NamedDeclaration {
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElementLike(node);
}

/** With the strings, which may be the keys of a record. */
function membersIn(node: ts.Node, names: string[] = []): string[] {
  if (isMember(node) && node.name && 'text' in node.name) names.push(node.name.text);
  if (ts.isStringLiteral(node)) names.push(node.text);
  ts.forEachChild(node, (child) => void membersIn(child, names));
  return names;
}

/** The members of the published types, as far as the entries reach. */
export function publicMembers(entries: readonly string[]): string[] {
  const files = new Set(entries);
  const words: string[] = [];
  for (const file of files) {
    const text = withoutComments(read(file)).replace(/^\s*private .*/gm, '');
    for (const [, target] of text.matchAll(/from '(\.[^']*)\.js'/g)) files.add(join(dirname(file), `${target}.d.ts`));
    words.push(...membersIn(ts.createSourceFile(file, text, ts.ScriptTarget.Latest)));
  }
  return words;
}

interface Survey {
  /** The core's property names. */
  readonly declared: Set<string>;
  /** Names that must stay: those of the platform and libraries, and any that is also a string in the core. */
  readonly fixed: Set<string>;
  /** Names that may meet properties which no type lists: optional ones, spread ones, and those that users' objects get. */
  readonly roaming: Set<string>;
  /** For each kind of object, all its property names. */
  readonly objects: string[][];
  readonly uses: Map<string, number>;
}

export function surveySource(): Survey {
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(read('tsconfig.json')), ts.sys, '.');
  const files = filesIn('src', '.ts');
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const survey: Survey = { declared: new Set(), fixed: new Set(), roaming: new Set(), objects: [], uses: new Map() };
  const { declared, fixed, roaming, objects, uses } = survey;
  const addAll = (set: Set<string>, names: readonly string[]): void => {
    for (const name of names) set.add(name);
  };
  const isForeign = (symbol: ts.Symbol | undefined): boolean =>
    Boolean(symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('node_modules')));
  const namesOf = (type: ts.Type | undefined, wanted: (symbol: ts.Symbol) => boolean = () => true): string[] =>
    (type?.isUnion() ? type.types : type ? [type] : []).flatMap((part) =>
      part.getProperties().flatMap((symbol) => (wanted(symbol) ? symbol.name : [])),
    );

  // Every member of every WebGPU type, since descriptors are also built far from where they are used.
  for (const file of program.getSourceFiles()) if (file.fileName.includes('@webgpu')) addAll(fixed, membersIn(file));
  for (const file of files) {
    // Elsewhere, objects are handed to libraries, and their keys are looked up with text from users.
    const isCore = !/^src.(svg|cli|node|scene.color)/.test(file);
    const visit = (node: ts.Node): void => {
      if (ts.isLiteralTypeNode(node) || ts.isImportDeclaration(node)) return;
      if (isCore && (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)))
        addAll(fixed, file === LAYOUT ? wordsIn(node.text) : [node.text]);
      else if (ts.isIdentifier(node)) {
        uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
        if (isForeign(checker.getSymbolAtLocation(node))) fixed.add(node.text);
      } else if (ts.isObjectBindingPattern(node)) addAll(fixed, namesOf(checker.getTypeAtLocation(node), isForeign));
      else if (ts.isObjectLiteralExpression(node)) addAll(fixed, namesOf(checker.getContextualType(node), isForeign));

      if (ts.isObjectLiteralExpression(node) || ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node))
        objects.push(namesOf(checker.getTypeAtLocation(node)));
      if (ts.isSpreadAssignment(node) && file !== LAYOUT)
        addAll(roaming, namesOf(checker.getTypeAtLocation(node.parent)));
      if (ts.isClassDeclaration(node) && HANDED_OUT.test(file))
        addAll(roaming, namesOf(checker.getTypeAtLocation(node)));
      if (ts.isPropertySignature(node) && node.questionToken) roaming.add(node.name.getText());
      const name = (isMember(node) || ts.isParameterPropertyDeclaration(node, node.parent)) && node.name?.getText();
      if (name && isCore) declared.add(name);
      else if (name && !ts.isClassElement(node)) fixed.add(name);
      ts.forEachChild(node, visit);
    };
    visit(program.getSourceFile(file) as ts.SourceFile);
  }
  return survey;
}
