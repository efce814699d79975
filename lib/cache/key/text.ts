/** Says that the next part is a string, to be put in quotes. It adds nothing to the text itself. */
export const QUOTE = null;

/** Says that the next part names a property. It stands for the comma, the quotes and the colon, which saves two parts. */
export const NAME = undefined;

/** A piece of a key's text. */
export type TextPart = string | number | typeof QUOTE | typeof NAME;

/** The pieces of a key's text, not yet joined, and then a copy of each of its large typed arrays. */
export type Parts = readonly (TextPart | Uint8Array<ArrayBuffer>)[];

/** Whether a part is the copy of a typed array. */
export const isBytes = (part: Parts[number] | undefined): part is Uint8Array<ArrayBuffer> =>
  typeof part === 'object' && part !== null;

/** Joins the text parts of a key. */
export function textOf(parts: Parts, quote: (text: string) => string): string {
  const pieces: TextPart[] = [];
  let text = '';
  let piece: TextPart;
  for (let i = 0; i < parts.length; i++) {
    const part = parts[i];
    if (isBytes(part)) break;
    if (part === NAME) piece = `${piece === '{' ? '' : ','}${quote(parts[++i] as string)}:`;
    else piece = part === QUOTE ? quote(parts[++i] as string) : part;
    // `+` links a long piece where `join` would copy it, at every level of a nested value.
    if (typeof piece === 'string' && piece.length >= 256) text += pieces.splice(0).join('') + piece;
    else pieces.push(piece);
  }
  return text + pieces.join('');
}
