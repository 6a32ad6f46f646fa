/** Where in a file something stands: on a line of a text file, or at a byte of a binary one. */
export interface Place {
  readonly file: string;
  /** From 1. */
  readonly line?: number;
  /** In bytes from 0. */
  readonly offset?: number;
}

/** What every reader throws for a file that it cannot use. The message opens with the place. */
export class ReadError extends Error implements Place {
  override readonly name: string = "ReadError";
  readonly file: string;
  /** From 1, in a text file. */
  readonly line?: number;
  /** In bytes from 0, in a binary file. */
  readonly offset?: number;

  constructor({ file, line, offset }: Place, problem: string) {
    const within = line !== undefined ? `, line ${line}` : offset !== undefined ? `, byte ${offset}` : "";
    super(`${file}${within}: ${problem}`);
    this.file = file;
    this.line = line;
    this.offset = offset;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Text from a file, cut short and cleared of control characters so that a message can show it. */
export function quote(text: string): string {
  return `"${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, "?")}"`;
}
