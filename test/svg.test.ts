import { gzipSync } from 'node:zlib';
import { renderToPixels } from 'pochoir/cpu';
import { parseSvg } from 'pochoir/svg';
import { describe, expect, test } from 'vitest';
import { expectArea, expectColor, ink, maxDifference, pixelAt } from './support/pixels.js';

const wrap = (body, attributes = 'width="100" height="100"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;

function draw(source) {
  const { scene, width, height, warnings } = parseSvg(source);
  return { ...renderToPixels(scene, { width: Math.round(width), height: Math.round(height) }), warnings };
}

/** The left, top, right and bottom of what is drawn. */
function extent({ width, data }) {
  const inked = [...data.keys()]
    .filter((i) => i % 4 === 3 && data[i] > 0)
    .map((i) => [(i >> 2) % width, Math.floor((i >> 2) / width)]);
  const [xs, ys] = [0, 1].map((axis) => inked.map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs) + 1, Math.max(...ys) + 1];
}

const { PI } = Math;
const SQUARE = '<rect width="10" height="10"/>';
const ALL = 'width="100" height="100"';

test.each([
  ['a rounded rect', '<rect width="50" height="20" rx="99"/>', 250 * PI],
  ['a circle in percent', '<circle cx="50" cy="50" r="20%"/>', 400 * PI],
  ['an ellipse with one radius', '<ellipse cx="50" cy="50" ry="10"/>', 100 * PI],
  [
    'a polygon with the even-odd rule',
    '<polygon points="0,0 30,0 30,30 0,30 0,0 10,10 20,10 20,20 10,20 10,10" fill-rule="evenodd"/>',
    800,
  ],
  [
    'a dashed line with a path length',
    '<line y1="9" x2="80" y2="9" stroke="red" stroke-width="2" pathLength="8" stroke-dasharray="1 7"/>',
    20,
  ],
  [
    'a non-scaling stroke',
    '<path d="M1 1H5" transform="scale(10)" stroke="red" vector-effect="non-scaling-stroke"/>',
    40,
  ],
  [
    'opacity over a fill and a stroke',
    '<rect x="9" y="9" width="8" height="8" stroke="red" stroke-width="2" opacity=".4"/>',
    40,
  ],
  [
    'a clip path of two shapes',
    `<clipPath id="c">${SQUARE}<rect x="5" width="10" height="10"/></clipPath><rect ${ALL} clip-path="url(#c)"/>`,
    150,
  ],
  [
    'a clip path in box units',
    '<clipPath id="c" clipPathUnits="objectBoundingBox"><circle cx=".5" cy=".5" r=".5"/></clipPath><rect width="80" height="20" clip-path="url(#c)"/>',
    400 * PI,
  ],
  ['a basic shape as a clip', '<rect width="80" height="20" style="clip-path: circle()"/>', 100 * PI],
  [
    'a luminance mask',
    `<mask id="m"><rect width="50" height="50" fill="#333"/></mask><rect ${ALL} mask="url(#m)"/>`,
    500,
  ],
  [
    'a pattern',
    `<pattern id="p" width="20" height="20" patternUnits="userSpaceOnUse">${SQUARE}</pattern><rect ${ALL} fill="url(#p)"/>`,
    2500,
  ],
  [
    'markers, clipped to their size',
    `<marker id="m" markerWidth="4" markerHeight="2">${SQUARE}</marker><path d="M9 9h20h20h20" fill="none" stroke-width="2" style="marker: url(#m)"/>`,
    128,
  ],
  [
    'a switch',
    `<switch><rect ${ALL} systemLanguage="fr"/><rect ${ALL} requiredExtensions="x"/><rect width="5" height="5" systemLanguage="de, en-GB"/>${SQUARE}</switch>`,
    25,
  ],
  [
    'display and visibility',
    `<g display="none">${SQUARE}</g><g visibility="hidden"><rect ${ALL}/><rect width="5" height="5" visibility="visible"/></g>`,
    25,
  ],
])('%s has its area', (_, body, area) => {
  const picture = draw(wrap(body));
  expectArea(picture, area);
  expect(picture.warnings).toEqual([]);
});

test.each([
  ['units', '<rect x="0.25in" y="12pt" width="2em" height="1pc" font-size="10"/>', [24, 16, 44, 32]],
  ['a transform list', `<g transform="translate(50) rotate(90 0 0)scale(2,1)">${SQUARE}</g>`, [40, 0, 50, 20]],
  [
    'a CSS transform about its box',
    '<rect x="20" y="20" width="10" height="10" style="transform: scale(3); transform-box: fill-box; transform-origin: center"/>',
    [10, 10, 40, 40],
  ],
  [
    'use',
    `<defs><g id="a" transform="scale(2)">${SQUARE}</g></defs><use xlink:href="#a" x="5" y="7" transform="scale(2)"/>`,
    [10, 14, 50, 54],
  ],
  [
    'a symbol',
    `<symbol id="s" viewBox="0 0 10 10"><rect ${ALL}/></symbol><use href="#s" x="10" width="60" height="20"/>`,
    [30, 0, 70, 20],
  ],
  [
    'a nested svg that slices',
    `<svg x="10" y="10" width="40" height="20" viewBox="0 0 20 20" preserveAspectRatio="xMinYMax slice"><rect y="15" width="10" height="10"/></svg>`,
    [10, 20, 30, 30],
  ],
  [
    'an oriented marker',
    `<marker id="m" orient="auto" overflow="visible"><rect width="10" height="2"/></marker><path d="M50 10V50" marker-end="url(#m)"/>`,
    [48, 50, 50, 60],
  ],
  [
    "a marker whose refX is a share of the shape's viewport, as in browsers",
    `<marker id="m" refX="20%" overflow="visible">${SQUARE}</marker><path d="M50 10V50" marker-end="url(#m)"/>`,
    [30, 50, 40, 60],
  ],
])('%s is in its place', (_, body, box) => expect(extent(draw(wrap(body)))).toEqual(box));

test.each([
  ['a rule over an attribute', '<style>rect { fill: lime }</style><rect fill="red" #/>'],
  [
    'specificity over order',
    '<style>#a { fill: lime } g > .b:first-child { fill: red }</style><g><rect id="a" class="b" #/></g>',
  ],
  [
    'important over a style attribute',
    '<style><![CDATA[ @media screen { [x] { fill: lime !important } } ]]></style><rect x="0" style="fill: red" #/>',
  ],
  ['currentColor where it is used', '<g fill="currentColor" color="red"><rect color="lime" #/></g>'],
  ['inheritance through use', '<defs fill="red"><rect id="a" #/></defs><use href="#a" fill="lime"/>'],
  [
    'context paint',
    '<defs><rect id="a" fill="context-stroke" #/></defs><use href="#a" stroke="lime" stroke-width="0"/>',
  ],
  ['a custom property', '<g style="--ink: lime"><rect style="fill: var(--none, var(--ink))" #/></g>'],
  ['an invalid value, ignored', '<g fill="lime"><rect fill="reed" #/></g>'],
  ['a paint fallback', '<rect fill="url(#missing) lime" #/>'],
  ['paint order', '<rect fill="lime" stroke="red" stroke-width="200" paint-order="stroke" #/>'],
  ['a blend mode', '<rect fill="yellow" #/><rect fill="cyan" style="mix-blend-mode: multiply" #/>'],
])('the cascade gives %s', (_, body) =>
  expect(pixelAt(draw(wrap(body.replaceAll('#/', `${ALL}/`))), 50, 50)).toEqual([0, 255, 0, 255]),
);

test('gradients inherit through href and follow the box', () => {
  const stops =
    '<linearGradient id="a" spreadMethod="reflect"><stop/><stop offset="100%" stop-color="red"/></linearGradient>';
  const linear = draw(
    wrap(`${stops}<linearGradient id="b" href="#a" x2="50%"/><rect x="20" width="80" height="9" fill="url(#b)"/>`),
  );
  expectColor(pixelAt(linear, 89, 0), [(255 * 10.5) / 40, 0, 0, 255]);
  const radial = draw(wrap(`${stops}<radialGradient id="b" href="#a"/><rect width="100" height="51" fill="url(#b)"/>`));
  expectColor(pixelAt(radial, 74, 25), [(255 * 24.5) / 50, 0, 0, 255]);
});

test.each([
  ['width="2in" height="48pt"', 192, 64],
  ['viewBox="5 5 30 20"', 30, 20],
  ['viewBox="0 0 30 20" width="100%" height="100%"', 30, 20],
  ['viewBox="0 0 30 20" width="60"', 60, 40],
  ['', 42, 27],
])('the size of <svg %s>', (attributes, width, height) => {
  expect(
    parseSvg(wrap('<rect x="10" y="5" width="30" height="20" stroke="red" stroke-width="4"/>', attributes)),
  ).toMatchObject({ width, height });
});

test('what is left out or mended is named, with its line', () => {
  const body = [
    '',
    '<text\n>Hi</text>',
    '<image href="a.png"/>',
    '<filter id="f"/>',
    '<path filter="url(#f)" d="M0 0H10V10H0Z M20 20H30V"/>',
    '<use href="other.svg#a"/>',
    '<rect width="-1" height="5"/>',
  ];
  const picture = draw(wrap(body.join('\n')));
  expect(ink(picture)).toBe(100);
  expect(picture.warnings.toSorted()).toEqual(
    [
      /^line 2: <text>/,
      /^line 4: <image>/,
      /^line 6: <path> .*offset 24/,
      /^line 6: <path> .*without its filter.*loadSvg/,
      /^line 7: <use> .*outside the file/,
      /^line 8: <rect> .*invalid width/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

describe('files as people save them give the same picture', () => {
  const body =
    '\n<linearGradient id="é"><stop stop-color="teal"/></linearGradient>\n<circle cx="50" cy="50" r="30" fill="url(#%C3%A9)"/>\n';
  const plain = wrap(body);
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${plain}`;
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const illustrator = `<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
    <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY st0 "fill:url('#é');"> <!ENTITY disc '<circle cx="50" cy="50" r="30" style="&st0;"/>'>
  ]><svg xmlns="&ns_svg;" ${ALL}>${body.replace(/<circle.*/, '&disc;')}</svg>`;
  const inkscape = `<svg:svg xmlns:svg="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" ${ALL}>
    <sodipodi:namedview inkscape:zoom="2"/>${body.replace(/<(\/?)/g, '<$1svg:').replace('r="30"', 'r="30" inkscape:r="1"')}</svg:svg>`;

  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${plain}`)],
    ['a byte-order mark in a string', `\uFEFF${declared('UTF-8')}`],
    ['UTF-16LE', utf16(`\uFEFF${declared('UTF-16')}`)],
    ['UTF-16BE without a mark', utf16(declared('UTF-16')).swap16()],
    ['declared Latin-1', Buffer.from(declared('ISO-8859-1'), 'latin1')],
    ['CRLF after a blank line', `\n${declared('UTF-8')}`.replaceAll('\n', '\r\n')],
    ['svgz', gzipSync(plain)],
    ["Illustrator's entities", illustrator],
    ["Inkscape's namespaces", inkscape],
    ['no xmlns', `<svg ${ALL}>${body}</svg>`],
    ['no size', wrap(body, 'viewBox="0 0 100 100"')],
  ])('%s', (_, source) => {
    const picture = draw(source);
    expectArea(picture, 900 * PI);
    expect([maxDifference(picture, draw(plain)), picture.warnings]).toEqual([0, []]);
  });
});

test.each([
  ['use', `<g id="a">${SQUARE}<use href="#b"/></g><defs><use id="b" href="#a"/></defs>`],
  [
    'gradients',
    '<linearGradient id="a" href="#b"><stop/></linearGradient><linearGradient id="b" href="#a"/><rect width="10" height="10" fill="url(#b)"/>',
  ],
  ['clip paths', `<clipPath id="a" clip-path="url(#a)">${SQUARE}</clipPath><rect ${ALL} clip-path="url(#a)"/>`],
  [
    'masks',
    `<mask id="a"><rect width="10" height="10" fill="white" mask="url(#a)"/></mask><rect ${ALL} mask="url(#a)"/>`,
  ],
  [
    'patterns',
    `<pattern id="a" width="1" height="1">${SQUARE}<rect ${ALL} fill="url(#a)"/></pattern><rect ${ALL} fill="url(#a)"/>`,
  ],
  [
    'markers',
    '<marker id="a" overflow="visible"><path d="M0 0h10v10H0z" marker-start="url(#a)"/></marker><path d="M9 9h1" marker-start="url(#a)"/>',
  ],
])('a cycle of %s ends, with a warning', (_, body) => {
  const picture = draw(wrap(body));
  expect([ink(picture), picture.warnings]).toEqual([100, [expect.stringMatching(/itself|cycle/)]]);
});

test('a size of zero draws nothing, with a warning', () => {
  const picture = draw(wrap(SQUARE, 'width="0" height="5"'));
  expect([ink(picture), picture.warnings]).toEqual([0, [expect.stringMatching(/size of zero/)]]);
});

test('a stray byte in UTF-8 changes nothing else', () => {
  const [before, after] = wrap(`<!-- | --><style>.à { fill: lime }</style><rect class="à" ${ALL}/>`).split('|');
  const picture = draw(Buffer.concat([Buffer.from(before), Buffer.of(0xe9), Buffer.from(after)]));
  expect([pixelAt(picture, 0, 0), picture.warnings]).toEqual([
    [0, 255, 0, 255],
    [expect.stringMatching(/stray bytes/)],
  ]);
});

test('an external entity is not opened', () => {
  const picture = draw(`<!DOCTYPE svg [<!ENTITY more SYSTEM "examples/viewer/sample.svg">]>${wrap('&more;')}`);
  expect([ink(picture), picture.warnings]).toEqual([0, ['line 1: the external entity &more; is not loaded']]);
});

describe('refuses', () => {
  const levels = (make) => Array.from({ length: 30 }, (_, i) => make(i + 1, i)).join('');
  test.each([
    ['an empty file', () => '', /Not an SVG: it is empty/],
    ['an image file', () => Buffer.from('RIFF0000WEBPVP8 '), /it is a WebP file/],
    ['a file that only starts like an image', () => Buffer.from('RIFF0000WAVEfmt '), /it starts with "RIFF0000WAVE/],
    ['a truncated file', () => '<svg>\n<g>', /Malformed XML at line 2/],
    ['another kind of document', () => '<html></html>', /root element is <html>/],
    ['damaged gzip', () => gzipSync(wrap(SQUARE)).subarray(0, 30), /gzip data is damaged/],
    ['an unknown encoding', () => Buffer.from('<?xml version="1.0" encoding="klingon"?><svg/>'), /unknown encoding/],
    ['too large a file', () => new Uint8Array(65 * 2 ** 20), /size in bytes exceeds/],
    [
      'gzip that expands too far',
      () => gzipSync(Buffer.alloc(65 * 2 ** 20, ' '), { level: 1 }),
      /after gunzip exceeds/,
    ],
    ['deep nesting', () => wrap(`${'<g>'.repeat(5000)}${'</g>'.repeat(5000)}`), /nesting of its elements exceeds/],
    ['deeply nested layers', () => wrap(`${'<g opacity=".9">'.repeat(300)}${'</g>'.repeat(300)}`), /nest at most 256/],
    [
      'entities that multiply',
      () =>
        `<!DOCTYPE svg [<!ENTITY e0 "ha">${levels((i, last) => `<!ENTITY e${i} "${`&e${last};`.repeat(10)}">`)}]>${wrap('&e12;')}`,
      /expansion of its entities/,
    ],
    [
      'entities in a cycle',
      () => `<!DOCTYPE svg [<!ENTITY a "&b;"><!ENTITY b "&a;">]>${wrap('&a;')}`,
      /nesting of the entity/,
    ],
    [
      'use that multiplies',
      () => wrap(`<g id="g0"/>${levels((i, last) => `<g id="g${i}">${`<use href="#g${last}"/>`.repeat(5)}</g>`)}`),
      /number of elements after/,
    ],
    [
      'markers that multiply',
      () =>
        wrap(
          `${levels((i, last) => `<marker id="m${last}"><path d="M0 0h1h1h1h1h1" marker-mid="url(#m${i})"/></marker>`)}<path d="M0 0h1" marker-end="url(#m0)"/>`,
        ),
      /exceeds the limit/,
    ],
    [
      'a long path used very often',
      () => wrap(`<path id="p" d="M0 0${'h1v1'.repeat(5e4)}"/>${'<use href="#p"/>'.repeat(1000)}`),
      /number of path segments/,
    ],
  ])('%s', (_, source, message) => expect(() => parseSvg(source())).toThrow(message));
});
