export interface WarningOptions {
  /** Hears of a call that did nothing, and of text that may mean something else. Default: `process.emitWarning`. */
  onWarning?: ((message: string) => void) | undefined;
}

export function warn(message: string, { onWarning }: WarningOptions): void {
  if (onWarning) onWarning(message);
  else process.emitWarning(message, 'SundryWarning');
}
