import { IllegalArgumentError } from '../../errors/index.js';
import { didYouMean } from '../../errors/internal.js';

/** The names that SVG knows. A viewer would draw a mistyped one as black or not at all. */
const NAMES = `none
  aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue blueviolet brown
  burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue darkcyan
  darkgoldenrod darkgray darkgreen darkgrey darkkhaki darkmagenta darkolivegreen darkorange darkorchid
  darkred darksalmon darkseagreen darkslateblue darkslategray darkslategrey darkturquoise darkviolet
  deeppink deepskyblue dimgray dimgrey dodgerblue firebrick floralwhite forestgreen fuchsia gainsboro
  ghostwhite gold goldenrod gray green greenyellow grey honeydew hotpink indianred indigo ivory khaki
  lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow
  lightgray lightgreen lightgrey lightpink lightsalmon lightseagreen lightskyblue lightslategray
  lightslategrey lightsteelblue lightyellow lime limegreen linen magenta maroon mediumaquamarine
  mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue mediumspringgreen mediumturquoise
  mediumvioletred midnightblue mintcream mistyrose moccasin navajowhite navy oldlace olive olivedrab
  orange orangered orchid palegoldenrod palegreen paleturquoise palevioletred papayawhip peachpuff peru
  pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown salmon sandybrown
  seagreen seashell sienna silver skyblue slateblue slategray slategrey snow springgreen steelblue tan
  teal thistle tomato turquoise violet wheat white whitesmoke yellow yellowgreen`;

let names: Set<string> | undefined;

/** Returns a color that is safe to put in an attribute. */
export function parseColor(text: string): string {
  const color = text.toLowerCase();
  names ??= new Set(NAMES.split(/\s+/));
  if (names.has(color) || /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(color)) return color;
  const hint = didYouMean(color, names) ?? 'write a name such as "teal", "#rrggbb", "#rrggbbaa" or "none"';
  throw new IllegalArgumentError(`'${text}' is not a color`, { hint });
}
