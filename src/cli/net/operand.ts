/** The echo server takes no operand, so one is a sign that the file server or a flag was meant. */
export function adviseOnOperand(word: string): string {
  if (/^\d+$/.test(word)) return `give the port with --port ${word}`;
  if (word === 'http') return "flags go after 'sundry serve http'";
  return `to serve a folder's files, use 'sundry serve http ${word}'`;
}
