export interface OutputStream {
  write(text: string): unknown;
  /** Progress is shown only on a terminal. */
  readonly isTTY?: boolean;
}

export interface CliOptions {
  /** Takes results. Default: the process's own. */
  readonly stdout?: OutputStream;
  /** Takes warnings, progress and errors. Default: the process's own. */
  readonly stderr?: OutputStream;
  /** Stops the command, which then writes no file. */
  readonly signal?: AbortSignal;
}

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

/** A name from a file must not be able to send commands to the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** What a command says to its user, and hears from them. */
export class Terminal {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly signal?: AbortSignal;
  private shown = "";

  constructor({ stdout = process.stdout, stderr = process.stderr, signal }: CliOptions) {
    this.stdout = stdout;
    this.stderr = stderr;
    this.signal = signal;
  }

  print(text: string): void {
    this.clear();
    this.stdout.write(`${printable(text)}\n`);
  }

  warn(warnings: readonly string[]): void {
    for (const warning of warnings) this.report("warning", warning);
  }

  report(kind: "warning" | "error", text: string): void {
    this.clear();
    this.stderr.write(`${kind}: ${printable(text)}\n`);
  }

  progress(label: string, fraction: number): void {
    if (!this.stderr.isTTY) return;
    const line = `${label} [${"#".repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH)}] ${Math.floor(100 * fraction)}%`;
    if (line !== this.shown) this.stderr.write(CLEAR_LINE + line);
    this.shown = line;
  }

  /** Lets a signal from the user arrive, and throws if one has. */
  async checkpoint(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    this.signal?.throwIfAborted();
  }

  private clear(): void {
    if (this.shown) this.stderr.write(CLEAR_LINE);
    this.shown = "";
  }
}
