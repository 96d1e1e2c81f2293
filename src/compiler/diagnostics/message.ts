export * from '../../values/message.ts';
