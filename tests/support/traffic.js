// Tells `settle` whether the server still owes the page an answer. The page's own state says "running" only once the
// answer has begun, which on a busy machine can be long after the click.
({ rerun, onTimer, begun }) => {
  // The numbers of a protocol buffer's fields, each with its bytes if it has any.
  function fields(bytes) {
    const found = new Map();
    let at = 0;
    const number = () => {
      let value = 0;
      for (let scale = 1; ; scale *= 128) {
        value += (bytes[at] & 127) * scale;
        if (!(bytes[at++] & 128)) return value;
      }
    };
    while (at < bytes.length) {
      const tag = number();
      const length = { 1: 8, 5: 4 }[tag & 7] ?? number();
      found.set(tag >> 3, tag & 7 ? bytes.subarray(at, (at += length)) : length);
    }
    return found;
  }

  // A widget may put off its request with a short timer. Longer ones only delay a spinner, or give up on something.
  const { setTimeout: set, clearTimeout: clear } = window;
  window.timers = new Set();
  window.clearTimeout = (timer) => void (timers.delete(timer), clear(timer));
  window.setTimeout = (act, delay, ...rest) => {
    if (delay > 300) return set(act, delay, ...rest);
    const timer = set(() => (timers.delete(timer), act(...rest)), delay);
    timers.add(timer);
    return timer;
  };

  const send = WebSocket.prototype.send;
  const heard = ({ data }) => (window.unanswered &&= !fields(new Uint8Array(data)).has(begun));
  WebSocket.prototype.send = function (data) {
    this.addEventListener("message", heard);
    const request = fields(new Uint8Array(data)).get(rerun);
    if (request && !fields(request).get(onTimer)) window.unanswered = true; // the server may ignore a timer's
    send.call(this, data);
  };
}
