import { CurlCode, TransferError } from './errors.js';
import type { TransferOptions } from './options.js';
import { toRequestBody } from './request/body.js';
import { parseChallenges } from './request/challenge.js';
import { DigestLogin, isUsableDigest } from './request/digest.js';
import { FRAMING_HEADERS } from './request/framing.js';
import { omitHeaders, valuesOf } from './request/headers.js';
import type { Hop } from './request/hop.js';
import { isHttp } from './request/url.js';
import { rawHeadOf } from './response.js';
import { quoteUrl } from './secrets.js';
import type { Credentials, TransportResponse } from './transport.js';

const UNAUTHORIZED = 401;
/** The safest first, as curl ranks them. */
const KINDS = ['negotiate', 'digest', 'ntlm', 'basic'] as const;
/** A challenge, a nonce that had gone stale, and the request itself. */
const MAX_ROUNDS = 3;

/** Sends requests with their credentials, after the server has said how it wants them where that is needed. */
export class Login {
  readonly #options: TransferOptions;
  /** A redirect within the origin needs no new challenge. */
  #digest: { origin: string; login: DigestLogin } | undefined;

  constructor(options: TransferOptions) {
    this.#options = options;
  }

  /** The answer's head comes after those of the challenges. */
  async send<Sent extends { answer: TransportResponse }>(
    planned: Hop,
    send: (hop: Hop) => Promise<Sent>,
  ): Promise<Sent> {
    const { url, body, headers } = planned;
    const credentials =
      planned.credentials ?? (planned.downgraded ? undefined : this.#options.findAuth?.(url));
    if (!isHttp(url) || (credentials?.kind !== 'any' && credentials?.kind !== 'digest'))
      return send({ ...planned, credentials });
    const bare = { ...planned, credentials: undefined };
    if (valuesOf(headers, 'authorization').length > 0) return send(bare);

    if (this.#digest?.origin !== url.origin) this.#digest = undefined;
    // Where a challenge is certain to come, the body waits for it.
    let heldBack = credentials.kind === 'digest' && !this.#digest && body !== undefined;
    let hop: Hop = heldBack
      ? { ...bare, body: toRequestBody(''), headers: omitHeaders(headers, FRAMING_HEADERS) }
      : this.#withDigest(bare);
    for (let round = 1, earlier = ''; ; round++) {
      const sent = await send(hop).catch((error: unknown) => {
        // This libcurl lacks the kind that we chose, so it must choose for itself.
        const isLacking = error instanceof TransferError && error.curlCode === CurlCode.notBuiltIn;
        if (!isLacking || !hop.credentials) throw error;
        return send({ ...bare, credentials });
      });
      const { answer } = sent;
      if (earlier) answer.rawHead = earlier + rawHeadOf(answer);
      let next: Hop | undefined;
      if (heldBack && answer.status < 300) next = bare;
      else if (answer.status === UNAUTHORIZED && round < MAX_ROUNDS && !hop.credentials)
        next = this.#meet(answer, bare, credentials, round);
      if (!next) return sent;

      answer.close();
      if (!heldBack && body?.repeatable === false)
        throw new TransferError(
          CurlCode.cannotRewind,
          `cannot send a stream to ${quoteUrl(url)} again to log in`,
          {
            hint: 'upload a file, or name the kind of authentication',
          },
        );
      [hop, earlier, heldBack] = [next, rawHeadOf(answer), false];
    }
  }

  /** The request that meets a challenge, unless there is none to meet or our answer to it was refused. */
  #meet(answer: TransportResponse, bare: Hop, credentials: Credentials, round: number): Hop | undefined {
    const challenges = parseChallenges(answer.headers);
    const digest = challenges.find(isUsableDigest);
    const isStale = digest?.parameters.get('stale')?.toLowerCase() === 'true';
    if (round > 1 && this.#digest && !isStale) return undefined;
    const kind = KINDS.find((each) =>
      each === 'digest'
        ? digest
        : credentials.kind === 'any' && challenges.some(({ scheme }) => scheme === each),
    );
    if (kind !== 'digest') return kind && { ...bare, credentials: { ...credentials, kind } };
    this.#digest = { origin: bare.url.origin, login: new DigestLogin(digest!, credentials) };
    return this.#withDigest(bare);
  }

  #withDigest(hop: Hop): Hop {
    const value = this.#digest?.login.authorize(this.#options.customRequest ?? hop.method, hop.target);
    return value ? { ...hop, headers: [['Authorization', value], ...hop.headers] } : hop;
  }
}
