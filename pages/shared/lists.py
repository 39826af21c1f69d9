"""Drop-down lists that stay open while the page is drawn again.

A user can open a list before the run of their last click has arrived. Three things would then close it:
- The page scrolls. See `hold_open`.
- Its arguments change while it has no key. See `choice`.
- The block around it moves. So above a list, whatever varies in its number of elements goes in a container.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

# When something above grows, as a chart does after its run, the browser scrolls to keep the view still. Streamlit
# takes any scrolling for the user's, and closes the list. So it is told only of scrolling that follows a gesture.
_SCRIPT = """<script>
if (window.srgmUserScrolls === undefined) {
  window.srgmUserScrolls = false;
  const listen = (type, listener) => addEventListener(type, listener, { capture: true, passive: true });
  const isInList = (element) => element.closest(".stSelectbox, .stMultiSelect, [role=listbox]") !== null;
  for (const type of ["wheel", "touchmove"]) listen(type, () => (window.srgmUserScrolls = true));
  for (const type of ["pointerdown", "keydown"]) {
    listen(type, (event) => (window.srgmUserScrolls = !isInList(event.target)));
  }
  listen("scroll", (event) => {
    const box = document.querySelector("[role=combobox][aria-expanded=true]");
    if (box && box !== event.target && event.target.contains(box) && !window.srgmUserScrolls) {
      event.stopImmediatePropagation();
    }
  });
}
</script>"""


def hold_open() -> None:
    """Keep a list open when the browser, and not the user, scrolls the page. The frame hides this element."""
    st.html(_SCRIPT, unsafe_allow_javascript=True)


def choice(
    widget: Callable[..., Any], label: str, options: Sequence[str] | Mapping[Any, str], default: Any, **more: Any
) -> Any:
    """A selectbox or multiselect that returns to `default` when that or its options change. A mapping names them."""
    names = options if isinstance(options, Mapping) else {option: option for option in options}
    key, offer = f"{st.session_state.get('page')}:{label}", (list(names.items()), default)
    if key not in st.session_state or st.session_state.get(f"{key}:offer") != offer:
        st.session_state[key], st.session_state[f"{key}:offer"] = default, offer
    return widget(label, list(names), format_func=lambda value: names.get(value, value), key=key, **more)
