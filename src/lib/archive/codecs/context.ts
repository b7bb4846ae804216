export interface DecodeContext {
  /** For messages: the input's quoted path, or words for it. */
  label: string;
  signal: AbortSignal | undefined;
  /** A promise is awaited. */
  onWarning?: ((message: string) => unknown) | undefined;
  /** Whether the data is being read as an archive, after which more kinds of padding are allowed. */
  isArchive?: boolean | undefined;
  /** The most bytes of earlier output that a decoder may keep. Default: `WINDOW_LIMIT`. */
  maxWindow?: number | undefined;
}
