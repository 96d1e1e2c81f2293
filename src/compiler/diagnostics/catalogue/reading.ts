// Worded below the compiler, since a bundle can read documents too.
export * from '../../../files/documents/messages.ts';
