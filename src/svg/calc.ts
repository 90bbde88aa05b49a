/** A sum of a plain amount and a percentage. `hasUnit` tells a length or an angle from a number. */
export interface Sum {
  readonly amount: number;
  readonly percent: number;
  readonly hasUnit: boolean;
}

const MAX_TOKENS = 256;
const INVALID: Sum = { amount: Number.NaN, percent: 0, hasUnit: false };
const TOKEN = /[a-z]*\(|[+-]?(?:\d*\.)?\d+(?:e[+-]?\d+)?[a-z%]*|\S/g;

export const isCalculation = (text: string): boolean => text.endsWith(')') && /^(calc|min|max|clamp)\(/i.test(text);

const times = ({ amount, percent, hasUnit }: Sum, factor: number): Sum => ({
  amount: amount * factor,
  percent: percent * factor,
  hasUnit,
});

function applyFunction(name: string, terms: readonly Sum[]): Sum {
  if (name === '(' || name === 'calc(') return terms.length === 1 ? terms[0] : INVALID;
  // A percentage cannot be compared before its box is known.
  if (terms.some(({ percent }) => percent !== 0)) return INVALID;
  const amounts = terms.map(({ amount }) => amount);
  const [low, wanted, high] = amounts;
  const results: Record<string, number | undefined> = {
    'min(': Math.min(...amounts),
    'max(': Math.max(...amounts),
    'clamp(': Math.max(low, Math.min(wanted, high)),
  };
  return { ...terms[0], amount: results[name] ?? Number.NaN };
}

/** Works out CSS's `calc()`, `min()`, `max()` or `clamp()`. `sizeOf` gives the size of a unit. */
export function calculate(text: string, sizeOf: (unit: string) => number | undefined): Sum | undefined {
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  let at = 0;
  const takes = (token: string): boolean => tokens[at] === token && ++at > 0;
  const factor = (): Sum => {
    const token = tokens[at++] ?? '';
    if (token.endsWith('(')) {
      const terms = [sum()];
      while (takes(',')) terms.push(sum());
      return takes(')') ? applyFunction(token, terms) : INVALID;
    }
    const [value, unit] = [Number.parseFloat(token), /[a-z%]*$/.exec(token)?.[0]];
    if (unit === '%') return { amount: 0, percent: value, hasUnit: true };
    return { amount: unit ? value * (sizeOf(unit) ?? Number.NaN) : value, percent: 0, hasUnit: Boolean(unit) };
  };
  const product = (): Sum => {
    let left = factor();
    while (tokens[at] === '*' || tokens[at] === '/') {
      const [divides, right] = [tokens[at++] === '/', factor()];
      if (!right.hasUnit) left = times(left, divides ? 1 / right.amount : right.amount);
      else left = divides || left.hasUnit ? INVALID : times(right, left.amount);
    }
    return left;
  };
  const sum = (): Sum => {
    let left = product();
    while (tokens[at] === '+' || tokens[at] === '-') {
      const sign = tokens[at++] === '-' ? -1 : 1;
      const { amount, percent, hasUnit } = times(product(), sign);
      left = { amount: left.amount + amount, percent: left.percent + percent, hasUnit: left.hasUnit || hasUnit };
    }
    return left;
  };
  const result = tokens.length <= MAX_TOKENS ? factor() : INVALID;
  return at === tokens.length && Number.isFinite(result.amount + result.percent) ? result : undefined;
}
