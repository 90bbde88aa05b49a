// Reads the numbers of path data and of SVG's attributes.
import { MAX_MAGNITUDE } from '../base/check.js';

const [PLUS, COMMA, MINUS, POINT, ZERO, NINE] = [43, 44, 45, 46, 48, 57];

function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

/** Reads SVG's lists of numbers, where `1-2.5.5` is three of them. */
export class NumberScanner {
  offset = 0;

  constructor(readonly text: string) {}

  /** The code of the next character that is not white space, or -1 at the end. */
  peek(): number {
    for (; this.offset < this.text.length; this.offset++) {
      const code = this.text.charCodeAt(this.offset);
      if (code !== 32 && code !== 10 && code !== 9 && code !== 13 && code !== 12) return code;
    }
    return -1;
  }

  skipComma(): boolean {
    if (this.peek() !== COMMA) return false;
    this.offset++;
    return true;
  }

  atNumber(): boolean {
    const code = this.peek();
    return isDigit(code) || code === MINUS || code === POINT || code === PLUS;
  }

  /** NaN, with nothing consumed, if no number in range comes next. */
  number(): number {
    const sign = this.peek();
    const start = this.offset;
    let at = sign === MINUS || sign === PLUS ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    // Zero until the decimal point.
    let divisor = 0;
    for (; ; at++) {
      const code = this.codeAt(at);
      if (isDigit(code)) {
        mantissa = mantissa * 10 + (code - ZERO);
        divisor *= 10;
        digits++;
      } else if (code === POINT && divisor === 0) divisor = 1;
      else break;
    }
    if (digits === 0) return Number.NaN;
    const end = this.skipExponent(at);
    // Up to 15 digits, one division of exact operands rounds as the general conversion does.
    const value =
      end === at && digits <= 15
        ? (sign === MINUS ? -mantissa : mantissa) / (divisor || 1)
        : Number(this.text.slice(start, end));
    if (Math.abs(value) > MAX_MAGNITUDE) return Number.NaN;
    this.offset = end;
    return value;
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : -1;
  }

  private skipExponent(from: number): number {
    if ((this.codeAt(from) | 32) !== 101) return from;
    const sign = this.codeAt(from + 1);
    let at = sign === MINUS || sign === PLUS ? from + 2 : from + 1;
    if (!isDigit(this.codeAt(at))) return from;
    while (isDigit(this.codeAt(at))) at++;
    return at;
  }
}
