import { Easy } from '../../curl/index.js';
import { findOption, handleOf } from '../../curl/internal.js';
import { IllegalArgumentError } from '../../errors/index.js';
import { currentSpares } from '../spares.js';
import type { TransportRequest } from '../transport.js';

/** The transport's own ways to the body and the headers. */
const RESERVED = ['WRITEFUNCTION', 'HEADERFUNCTION', 'READFUNCTION', 'SEEKFUNCTION'];

/** An easy handle with no options set, for the length of one exchange. */
export interface Lease {
  easy: Easy;
  release(): Promise<void>;
}

interface Lent {
  /** What the owner had set before the first exchange added options of ours. */
  settings: [string, unknown][];
  returned: Promise<void>;
}

const lent = new WeakMap<Easy, Lent>();

function recordOf(easy: Easy): Lent {
  if (!lent.has(easy))
    lent.set(easy, { settings: [...handleOf(easy).settings], returned: Promise.resolve() });
  return lent.get(easy)!;
}

/** The caller's own libcurl options, by their proper names. */
export function customOptions({
  curlOptions = [],
  curlHandle,
  takesCurlOption,
}: Pick<TransportRequest, 'curlOptions' | 'curlHandle' | 'takesCurlOption'>): Map<string, unknown> {
  const settings = [...curlOptions, ...(curlHandle ? recordOf(curlHandle as Easy).settings : [])];
  const options = new Map(settings.map(([option, value]) => [findOption(option).name, value]));
  const reserved = RESERVED.find((name) => options.get(name));
  if (reserved) {
    throw new IllegalArgumentError(`the option '${reserved}' cannot be set on a reader or a writer`, {
      hint: "use an Easy from 'sundry/curl' by itself",
    });
  }
  return new Map([...options].filter(([name]) => takesCurlOption?.(name) ?? true));
}

/** Borrows the caller's handle, once the exchange before, such as one that redirected, has let go of it. */
export async function borrowHandle(easy: Easy): Promise<Lease> {
  const record = recordOf(easy);
  await record.returned;
  easy.reset();
  let giveBack: () => void;
  record.returned = new Promise((resolve) => (giveBack = resolve));
  return { easy, release: () => Promise.resolve(giveBack()) };
}

/** Takes a handle whose connection stays open for a while, for the next request with the same `key`. */
export function takeLingeringHandle(key: string): Lease {
  const spares = currentSpares();
  const easy = spares.take<Easy>(key) ?? new Easy();
  return { easy, release: () => Promise.resolve(spares.keep(key, easy.reset(), () => easy.cleanup())) };
}

export function takeFreshHandle(): Lease {
  const easy = new Easy();
  return { easy, release: () => easy.cleanup() };
}
