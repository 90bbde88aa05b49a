// A user's minifier leaves property names and shader source alone. This build step shortens those that are ours alone.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import type { Plugin } from 'vite';
import { shortNames } from './names.js';
import { minifyWgsl } from './wgsl.js';

/** What to write for an identifier that names a property. Undefined if it names something else. */
function asProperty(node: ts.Identifier, short: string): string | undefined {
  const { parent } = node;
  if (ts.isBindingElement(parent)) {
    if (parent.propertyName === node) return short;
    const isShorthand = !parent.propertyName && !parent.dotDotDotToken && ts.isObjectBindingPattern(parent.parent);
    return isShorthand && parent.name === node ? `${short}: ${node.text}` : undefined;
  }
  const isMember =
    ts.isPropertyAccessExpression(parent) || ts.isObjectLiteralElementLike(parent) || ts.isClassElement(parent);
  if (!isMember || parent.name !== node) return undefined;
  return ts.isShorthandPropertyAssignment(parent) ? `${short}: ${node.text}` : short;
}

function renameProperties(code: string, names: ReadonlyMap<string, string>): string {
  let renamed = '';
  let copied = 0;
  const visit = (node: ts.Node): void => {
    const short = ts.isIdentifier(node) && names.get(node.text);
    const text = short && asProperty(node, short);
    if (text) {
      renamed += code.slice(copied, node.getStart()) + text;
      copied = node.end;
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('chunk.js', code, ts.ScriptTarget.Latest, true));
  return renamed + code.slice(copied);
}

/** `typeEntries` are the entries' declaration files, which must have been built. */
export function shrink(typeEntries: readonly string[]): Plugin {
  let names: Map<string, string>;
  return {
    name: 'shrink',
    apply: 'build',
    enforce: 'pre',
    buildStart(): void {
      names = shortNames(typeEntries);
    },
    load(id): string | undefined {
      if (!id.endsWith('.wgsl?raw')) return undefined;
      const source = minifyWgsl(readFileSync(id.replace('?raw', ''), 'utf8'));
      return `export default ${JSON.stringify(source.replace(/\w+/g, (word) => names.get(word) ?? word))}`;
    },
    renderChunk: (code) => renameProperties(code, names),
  };
}
