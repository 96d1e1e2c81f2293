import { isPlayBlock, type Playbook, type PlayItem, type PlayTask } from '../program/playbook.ts';

const tasksAmong = (items: PlayItem[]): PlayTask[] =>
  items.flatMap((item) => (isPlayBlock(item) ? tasksAmong([...item.block, ...item.rescue, ...item.always]) : item));

/** Every task and handler that a run could reach. */
export const tasksOf = ({ plays, taskFiles }: Playbook): PlayTask[] =>
  tasksAmong([
    ...plays.flatMap(({ preTasks, tasks, postTasks, handlers }) => [...preTasks, ...tasks, ...postTasks, ...handlers]),
    ...Object.values(taskFiles).flat(),
  ]);
