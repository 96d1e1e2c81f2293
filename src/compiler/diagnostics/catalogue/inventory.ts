// Worded below the compiler, since a bundle can read inventories too.
export * from '../../../inventory/messages.ts';
