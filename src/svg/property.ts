// How one CSS property is declared.
import type { UnitBasis } from './values.js';

/** How one CSS property is read. `parse` gives undefined for an invalid value. */
export interface Property<T> {
  readonly inherits: boolean;
  readonly initial: T;
  readonly parse: (text: string, basis: UnitBasis, ofParent: never) => T | undefined;
}

export function inherited<T>(initial: NoInfer<T>, parse: Property<T>['parse']): Property<T> {
  return { inherits: true, initial, parse };
}

export function own<T>(initial: NoInfer<T>, parse: Property<T>['parse']): Property<T> {
  return { inherits: false, initial, parse };
}

export const lowerCase = (text: string): string => text.toLowerCase();
