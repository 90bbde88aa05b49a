// Parses blocks of CSS declarations.
import type { CssNode, List } from 'css-tree';
import parse from 'css-tree/parser';
import { longhands } from './shorthands.js';
import type { Declaration } from './xml.js';

export interface Block {
  readonly normal: Declaration[];
  readonly important: Declaration[];
}

export const NO_STYLE: Block = { normal: [], important: [] };

function declare(list: Declaration[], property: string, value: string): void {
  const name = property.startsWith('--') ? property : property.toLowerCase();
  list.push(...longhands(name, value.trim()));
}

export function toBlock(nodes: List<CssNode>, onFault: () => void): Block {
  const block: Block = { normal: [], important: [] };
  for (const node of nodes) {
    if (node.type !== 'Declaration' || node.value.type !== 'Raw') onFault();
    else
      declare(
        node.important ? block.important : block.normal,
        node.property,
        node.value.value.replace(/\/\*[\s\S]*?(?:\*\/|$)/g, ' '),
      );
  }
  return block;
}

export function parseStyleAttribute(text: string, onFault: () => void): Block {
  if (/["'\\/!{[]/.test(text)) {
    const list = parse(text, { context: 'declarationList', parseValue: false });
    return list.type === 'DeclarationList' ? toBlock(list.children, onFault) : NO_STYLE;
  }
  // With no strings, comments or priorities, splitting is exact, and a map may have a million of these.
  const block: Block = { normal: [], important: [] };
  for (const part of text.split(';')) {
    const colon = part.indexOf(':');
    if (colon > 0) declare(block.normal, part.slice(0, colon).trim(), part.slice(colon + 1));
    else if (part.trim()) onFault();
  }
  return block;
}
