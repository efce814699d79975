/** Says that the next part is a string, to be put in quotes. It adds nothing to the text itself. */
export const QUOTE = null;

/** A piece of a key's text. */
export type TextPart = string | number | typeof QUOTE;

/** The pieces of a key's text, not yet joined, and then a copy of each of its large typed arrays. */
export type Parts = readonly (TextPart | Uint8Array<ArrayBuffer>)[];

/** Whether a part is the copy of a typed array. */
export const isBytes = (part: Parts[number] | undefined): part is Uint8Array<ArrayBuffer> =>
  typeof part === 'object' && part !== null;

/** Joins the text parts of a key. */
export function textOf(parts: Parts): string {
  let text = '';
  let short: TextPart[] = [];
  for (const [i, part] of parts.entries()) {
    if (isBytes(part)) break;
    const piece = parts[i - 1] === QUOTE ? JSON.stringify(part) : part;
    if (typeof piece !== 'string' || piece.length < 256) {
      short.push(piece);
    } else {
      // `+` links a long piece where `join` would copy it, at every level of a nested value.
      text += short.join('') + piece;
      short = [];
    }
  }
  return text + short.join('');
}
