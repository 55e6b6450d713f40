import { messageOf } from '../logic/text.ts';

/**
 * The host's answer to a question that changes as the user types. The last answer stays in sight while the next is
 * awaited. It has to be made while a component is set up.
 */
export class Answer<Value> {
  value = $state.raw<Value>();
  failure = $state<string>();
  isWaiting = $state(false);

  /** `ask` is called again whenever the state that it reads changes. It gives nothing where there is no question. */
  constructor(ask: () => Promise<Value> | undefined) {
    $effect.pre(() => {
      let isCurrent = true;
      const show = (value?: Value, failure?: string): unknown =>
        isCurrent && Object.assign(this, { value, failure, isWaiting: false });
      this.isWaiting = true;
      const asked = ask();
      if (asked) asked.then(show, (error) => show(undefined, messageOf(error)));
      else show();
      return () => (isCurrent = false);
    });
  }
}
