import { once } from 'node:events'
import { connect } from 'node:net'

/** Connections that both ends have finished opening, so that what they send together is read in one turn. */
export const openConnections = async ({ server }, count, open = connect) => {
  const isSecure = open !== connect
  const sockets = []
  while (sockets.length < count) {
    const socket = open({ host: '127.0.0.1', port: server.address().port })
    await Promise.all([
      once(socket, isSecure ? 'secureConnect' : 'connect'),
      once(server, isSecure ? 'secureConnection' : 'connection'),
    ])
    sockets.push(socket)
  }
  return sockets
}
