// What a layout writes its lines with.

/**
 * @import { Piece } from "./abridge.js"
 * @typedef {{ text: string, className: string, isMarked: boolean, drawing?: string }} Token
 * @typedef {{ indent: number, tokens: Token[] }} Line
 */

export class Pen {
  /** @type {Line[]} */
  lines = [{ indent: 0, tokens: [] }];
  column = 0;
  isMarked = false;

  /**
   * @param {string} text
   * @param {string} className
   * @param {Partial<Piece>} piece
   */
  write(text, className, { width = text.length, drawing } = {}) {
    const [{ tokens }, { isMarked }] = [this.lines[this.lines.length - 1], this];
    const last = tokens.at(-1);
    const joins = last?.className === className && last.isMarked === isMarked && !last.drawing && !drawing;
    if (joins && /^[ -~]*$/.test(last.text + text)) last.text += text;
    else if (text) tokens.push({ text, className, isMarked, drawing });
    this.column += width;
  }

  /** @param {number} indent */
  newLine(indent) {
    this.column = indent;
    this.lines.push({ indent, tokens: [] });
  }
}
