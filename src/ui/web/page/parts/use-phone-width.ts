import { useEffect, useState } from 'preact/hooks';

/** The width at which the styles change too. */
const PHONE = '(max-width: 560px)';

export function usePhoneWidth(): boolean {
  const [isPhone, setPhone] = useState(matchMedia(PHONE).matches);
  useEffect(() => {
    const query = matchMedia(PHONE);
    const onChange = (): void => setPhone(query.matches);
    query.addEventListener('change', onChange);
    return () => query.removeEventListener('change', onChange);
  }, []);
  return isPhone;
}
