export function withoutComments(text: string): string {
  return text.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
}

/** The names of functions, types, constants and bindings. */
export function globalsOf(source: string): string[] {
  return [...source.matchAll(/(?:^(?:fn|struct|override|const|alias)|\) var\S*(?: \w+>)?) (\w+)/gm)].map(
    (match) => match[1],
  );
}

/** The fields of each struct. */
export function structsOf(source: string): string[][] {
  return (source.match(/^struct [^}]*/gm) ?? []).map((body) => body.match(/\w+(?=:)/g) ?? []);
}

/** Drops comments and spaces, and names each function's parameters and variables by letter. */
export function minifyWgsl(source: string): string {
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
