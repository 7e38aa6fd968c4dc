/**
 * Whether a series of short task lists is faster shared or on the calling thread alone. That depends on how far apart
 * the cores are and on what else they run, so both ways are timed in turn. No result depends on the choice.
 */

/** Lists in a period, which is long enough to hold the usual mix of them. */
const PERIOD = 48;
/** After a change of way, these lists move data between the caches and wake the workers, and are not timed. */
const SETTLING = 6;
/** The slower way is tried for one period after this many of the faster, or after more each time that it loses. */
const FEWEST_PERIODS = 2;
const MOST_PERIODS = 128;
const BACK_OFF = 4;
/** Sharing occupies more cores, so it must be this much faster. */
const LEAST_GAIN = 1.03;

export class Governor {
  /** How to run the next list. */
  shares = true;
  private isTrial = false;
  private periods = FEWEST_PERIODS;
  private listsLeft = FEWEST_PERIODS * PERIOD;
  private unsettled = SETTLING;
  private time = 0;
  private work = 0;
  /** Time over work, of the way that was preferred before the trial. */
  private pace = 0;

  /** A list of the predicted size `work` took `time`. */
  record(time: number, work: number): void {
    if (this.unsettled-- > 0) return;
    this.time += time;
    this.work += work;
    if (--this.listsLeft > 0) return;
    const pace = (this.time / this.work) * (this.shares ? LEAST_GAIN : 1);
    const hasWon = this.isTrial && pace < this.pace;
    if (this.isTrial) this.periods = hasWon ? FEWEST_PERIODS : Math.min(BACK_OFF * this.periods, MOST_PERIODS);
    if (!hasWon) this.shares = !this.shares;
    this.isTrial = !this.isTrial;
    this.listsLeft = (this.isTrial ? 1 : this.periods) * PERIOD;
    this.unsettled = SETTLING;
    this.pace = pace;
    this.time = this.work = 0;
  }
}
