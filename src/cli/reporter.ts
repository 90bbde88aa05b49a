/** Writes to standard error: one line for each message, under a progress line on a terminal. */
export class Reporter {
  private showsProgress = false;

  tell(message: string): void {
    this.clearProgress();
    process.stderr.write(`pochoir: ${printable(message)}\n`);
  }

  progress(done: number, total: number, name: string): void {
    if (!process.stderr.isTTY || total === 1) return;
    this.clearProgress();
    process.stderr.write(`[${done + 1}/${total}] ${printable(name)}`.slice(0, (process.stderr.columns || 80) - 1));
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) process.stderr.write('\r\x1b[K');
    this.showsProgress = false;
  }
}

/** File names and contents must not break the line or steer the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** The cause of an error, without the system call and the temporary path that Node adds. */
export function causeOf(error: unknown): string {
  const { message = String(error), syscall } = error as NodeJS.ErrnoException;
  return syscall ? message.replace(/^\w+: /, '').split(`, ${syscall}`)[0] : message;
}

/** The first of each kind of warning, with a count of those that differ from it only in their lines and values. */
export function grouped(warnings: readonly string[]): string[] {
  const kinds = new Map<string, { first: string; others: number }>();
  for (const warning of warnings) {
    const kind = warning.replace(/"(?:[^"\\]|\\.)*(?:"|$)|\d+/g, '');
    const known = kinds.get(kind);
    if (known) known.others++;
    else kinds.set(kind, { first: warning, others: 0 });
  }
  return [...kinds.values()].map(({ first, others }) => (others ? `${first} (and ${others} more like it)` : first));
}
