/** Hands out ranges of an endless line of bytes, lowest first, and takes them back. */
export class FreeList {
  /** The end of the last range in use. */
  end = 0;
  /** The furthest that `end` has been. */
  peak = 0;
  private readonly gaps: { start: number; bytes: number }[] = [];

  /** Where `take` would put a range. */
  find(bytes: number): number {
    return this.gaps.find((gap) => gap.bytes >= bytes)?.start ?? this.end;
  }

  take(bytes: number): number {
    if (bytes === 0) return 0;
    const start = this.find(bytes);
    if (start === this.end) {
      this.end += bytes;
      this.peak = Math.max(this.peak, this.end);
      return start;
    }
    const index = this.gaps.findIndex((gap) => gap.start === start);
    const left = this.gaps[index].bytes - bytes;
    if (left === 0) this.gaps.splice(index, 1);
    else this.gaps[index] = { start: start + bytes, bytes: left };
    return start;
  }

  release(start: number, bytes: number): void {
    if (bytes === 0) return;
    const { gaps } = this;
    let end = start + bytes;
    let index = gaps.findLastIndex((gap) => gap.start < start) + 1;
    if (gaps[index]?.start === end) end += gaps.splice(index, 1)[0].bytes;
    if (index > 0 && gaps[index - 1].start + gaps[index - 1].bytes === start) {
      start = gaps.splice(--index, 1)[0].start;
    }
    if (end === this.end) this.end = start;
    else gaps.splice(index, 0, { start, bytes: end - start });
  }
}
