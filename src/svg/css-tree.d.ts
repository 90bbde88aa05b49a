// The package's typings cover only its main entry, which would bring the whole lexer into a bundle.
declare module 'css-tree/parser' {
  const parse: typeof import('css-tree').parse;
  export default parse;
}
