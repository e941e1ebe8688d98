/** Three clients do not take strict turns, so a crowd outlasts this many requests from just two of them. */
const patience = 16

/** Tells whether more than two clients are active. Fewer would only stand idle while a batch was gathered. */
export class Crowd {
  #last: unknown
  #beforeLast: unknown
  #patienceLeft = 0

  /** Notes a request's socket, and tells whether there is a crowd. */
  isThereWith(socket: unknown): boolean {
    if (socket === this.#last || socket === this.#beforeLast)
      return this.#patienceLeft > 0 && --this.#patienceLeft > 0
    if (this.#beforeLast !== undefined) this.#patienceLeft = patience
    this.#beforeLast = this.#last
    this.#last = socket
    return this.#patienceLeft > 0
  }
}
