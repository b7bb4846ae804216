/** dotenvx's is at least a public key, a nonce and a tag, in Base64, so `MODE=encrypted:aes` is a plain value. */
const FORMS = {
  dotenvx: /^encrypted:[A-Za-z\d+/]{80,}={0,2}$/,
  sops: /^ENC\[AES256_GCM,data:/,
};

/** The tool that has encrypted a value, where it encrypts values and leaves the file readable. */
export function findEncryptingTool(value: string): keyof typeof FORMS | undefined {
  return (['dotenvx', 'sops'] as const).find((tool) => FORMS[tool].test(value));
}
