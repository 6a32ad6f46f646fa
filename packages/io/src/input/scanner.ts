import { parseNumber } from "./parse-number.ts";
import { quote, ReadError } from "./read-error.ts";
import { CR, decodeText, LF, type Source } from "./source.ts";

export interface Syntax {
  /** The character that starts a comment, which runs to the end of its line. */
  readonly comment?: string;
  /** Characters that part words as a space does. */
  readonly separators?: string;
  /** Whether a record ends with its line. Otherwise a line break is one more space. */
  readonly byLine?: boolean;
}

const WORD = 0;
const SPACE = 1;
const BREAK = 2;
const COMMENT = 3;
/** No keyword or name comes near this, and it keeps a file with no breaks from becoming one huge string. */
const LONGEST_TEXT = 65_536;

/** Reads words and numbers from bytes of text, without making a string of the file. */
export class Scanner {
  source: Source;
  readonly bytes: Uint8Array;
  /** The next byte to read. */
  at = 0;
  /** Where the last word began, which is the place that an error names. */
  mark = 0;
  private readonly kinds = new Uint8Array(256);
  private readonly byLine: boolean;

  constructor(source: Source, { comment = "", separators = "", byLine = false }: Syntax = {}) {
    this.source = source;
    this.bytes = source.bytes;
    this.byLine = byLine;
    // 0x1a ends a file that has been through DOS.
    for (const space of ` \t\v\f\x1a${separators}`) this.kinds[space.charCodeAt(0)] = SPACE;
    this.kinds[LF] = this.kinds[CR] = BREAK;
    if (comment) this.kinds[comment.charCodeAt(0)] = COMMENT;
  }

  fail(problem: string, at = this.mark): never {
    throw new ReadError(this.source.place(at), problem);
  }

  /** Fails on the last word. */
  expected(what: string): never {
    this.at = this.mark;
    this.passWord();
    const end = this.at >= this.bytes.length ? "the end of the file" : "the end of the line";
    this.fail(`expected ${what}, found ${this.at > this.mark ? quote(this.text(this.mark, this.at)) : end}.`);
  }

  /** Moves to the next word on this line, if there is one. */
  moreOnLine(): boolean {
    const { bytes, kinds } = this;
    let at = this.at;
    while (at < bytes.length && kinds[bytes[at]] === SPACE) at++;
    this.mark = this.at = at;
    return at < bytes.length && kinds[bytes[at]] === WORD;
  }

  /** Moves to the next word, past line breaks and comments, if there is one. */
  more(): boolean {
    while (!this.moreOnLine()) {
      if (this.at >= this.bytes.length) return false;
      this.nextLine();
    }
    return true;
  }

  /** Whether the next byte is `character`. */
  sees(character: string): boolean {
    return this.bytes[this.at] === character.charCodeAt(0);
  }

  /** Moves past the end of this line, and not a byte further. */
  nextLine(): void {
    const { bytes } = this;
    const end = this.lineEnd();
    this.at = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
  }

  /** Checks that a record has no more words. */
  endLine(): void {
    if (this.moreOnLine()) this.expected("the end of the line");
  }

  /** The rest of this line, comments included. It stays ahead of the line break. */
  restOfLine(): string {
    this.mark = this.at;
    this.at = this.lineEnd();
    return this.text(this.mark, this.at).trim();
  }

  /** Passes a word, which then lies from `mark` to `at`. */
  skip(what: string): void {
    if (!(this.byLine ? this.moreOnLine() : this.more())) this.expected(what);
    this.passWord();
  }

  word(what: string): string {
    this.skip(what);
    return this.text(this.mark, this.at);
  }

  /** A word in lower case. */
  keyword(what: string): string {
    return this.word(what).toLowerCase();
  }

  number(what: string): number {
    this.skip(what);
    const value = parseNumber(this.bytes, this.mark, this.at);
    return Number.isFinite(value) ? value : this.expected(what);
  }

  integer(what: string): number {
    const value = this.number(what);
    return Number.isSafeInteger(value) ? value : this.expected(what);
  }

  /** Reads how many `things` follow, each of at least `words` words. */
  count(things: string, words: number, limit?: number): number {
    return this.checkCount(this.integer(`the number of ${things}`), things, 2 * words, limit);
  }

  /** Checks a declared count against the bytes that are left, before anything is allocated for it. */
  checkCount(count: number, things: string, bytesEach: number, limit = Number.POSITIVE_INFINITY): number {
    if (!Number.isInteger(count) || count < 0) this.fail(`expected the number of ${things}, found ${count}.`);
    const left = this.bytes.length - this.at;
    if (count * bytesEach > left + 1) {
      this.fail(
        `expected ${count} ${things}, but only ${left} bytes follow. The file is cut short or the count wrong.`,
      );
    }
    if (count > limit) this.fail(`${count} ${things} are more than the limit of ${limit}.`);
    return count;
  }

  private passWord(): void {
    const { bytes, kinds } = this;
    let at = this.at;
    while (at < bytes.length && kinds[bytes[at]] === WORD) at++;
    this.at = at;
  }

  private lineEnd(): number {
    const { bytes, kinds } = this;
    let at = this.at;
    while (at < bytes.length && kinds[bytes[at]] !== BREAK) at++;
    return at;
  }

  private text(start: number, end: number): string {
    const { bytes } = this;
    if (end - start > LONGEST_TEXT) this.fail(`expected a word or a line of at most ${LONGEST_TEXT} bytes.`, start);
    let text = "";
    for (let i = start; i < end; i++) {
      if (bytes[i] > 127) return decodeText(bytes.subarray(start, end));
      text += String.fromCharCode(bytes[i]);
    }
    return text;
  }
}
