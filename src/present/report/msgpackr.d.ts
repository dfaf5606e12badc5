// These entry points leave out msgpackr's native add-on, but their own declarations do not resolve under NodeNext.
declare module 'msgpackr/pack' {
  export { Packr, RESET_BUFFER_MODE } from 'msgpackr';
}
declare module 'msgpackr/unpack' {
  export { unpack } from 'msgpackr';
}
