import { setImmediate } from 'node:timers'

/** Up to this many clients would only stand idle while their work was grouped. */
export const fewClients = 8

/** Grouping makes some turns small, so a crowd outlasts this many turns that have few clients. */
const patience = 8

/** Tells whether many clients come in one turn of the event loop. */
export class Crowd {
  #lastSocket: unknown
  #inThisTurn = 0
  #turnsLeft = 0

  /** Counts a client, and tells whether it is one of a crowd. One that follows itself is not, and costs no timer. */
  includes(socket: unknown): boolean {
    if (socket === this.#lastSocket) return false
    this.#lastSocket = socket
    if (this.#inThisTurn++ === 0) setImmediate(this.#endTurn)
    return this.#inThisTurn > fewClients || this.#turnsLeft > 0
  }

  readonly #endTurn = (): void => {
    this.#turnsLeft = this.#inThisTurn > fewClients ? patience : Math.max(0, this.#turnsLeft - 1)
    this.#inThisTurn = 0
  }
}
