"""Groups of words that say the same thing, so that a rare word is weighed with its common fellows."""

_GROUPS = (
    # A collapse.
    r"crash\w*|segfault\w*|segmentation|sig(segv|abrt|bus|ill|fpe)|panic\w*|abort(s|ed)|core dump\w*|ice|npe|oom|fatal"
    r"|traceback|assertion|overflows?|underflow|out of (bounds|range|memory)|use.after.free|double.free|dies|explodes",
    r"hangs?|hanging|freez\w+|frozen|stuck|deadlock\w*|infinite|endless|forever|unresponsive|stalls?|leak\w*|race"
    r"|times out|timed out",
    r"\w*(error|exception)s?|throws?|throwing|thrown|raises|raised",
    r"fail|fails|failed|failing|failures?|broken?|breaks|regress\w+|flaky|buggy|bugs?|glitch\w*|corrupt\w*",
    # A wrong result.
    r"wrong\w*|incorrect\w*|invalid|unexpected\w*|inconsisten\w+|improper\w*|erroneous\w*|spurious\w*|inaccurate\w*"
    r"|bad|badly|bogus|weird\w*|strange\w*|odd|garbled|malformed|mismatch\w*|mis(align|plac|handl|pars|lead|calc)\w+"
    r"|false (positive|negative)s?|properly|correctly|as expected",
    r"ignored|ignores|lost|loses|disappear\w*|vanish\w*|dropped|drops|truncated|duplicated|twice|blank|empty|cut off"
    r"|flicker\w*|overlap\w*|overwrit(es|ten)|resets|skipped|skips|swallow\w+|silently|stale|undefined|null|nil|nan",
    r"(does|do|did|is|are|was|wo|will)( not|n.?t)|not (work|show|be|load|updat|render|display|appl|respect|found)\w*"
    r"|no longer|anymore|never|stop(s|ped)|no effect",
    r"can.?t|can ?not|could( not|n.?t)|unable|impossible",
    r"when|after|while|if|causes?|causing|results in|leads to|since|despite|even (if|when|though)|sometimes|randomly",
    r"problems?|issues?|trouble",
    r"^\W*fix\w*",
    # A request, by its opening verb or by its words.
    r"(^\W*|[:\]] +)(add|allow|support|implement|provide|expose|enable|introduce|create|offer|let|make|extend|include"
    r"|integrate|publish|accept|permit|show|export|generate|new)",
    r"(^\W*|[:\]] +)(remove|refactor|rename|move|migrate|replace|deprecate|drop|clean ?up|simplify|split|merge|unify"
    r"|update|upgrade|bump|switch|convert|port|rewrite|improve|optimi[sz]e|reduce|use|consider|investigate|evaluate"
    r"|revisit|rework|redesign|extract|consolidate|standardi[sz]e|speed up|document|clarify|write|release|prepare)",
    r"features?|requests?|proposals?|suggest\w+|ideas?|enhanc\w+|improvements?|rfc|wish\w*|ability|option to|way to"
    r"|support for|please|would|nice|better|easier|configurable|customi[sz]\w+|optional\w*|roadmap|tracking",
    r"how (to|do|can|does|should|i)|questions?|possible to|best (way|practice)s?|help|advice|plans?"
    r"|(^\W*|[:\]] +)(how|what|where|which|is|are|does|any|should|can (i|we|you))",
    r"docs?|documentation|readme|tutorials?|examples?|guides?|typos?|changelog|license|website|wiki",
)
CUES = (*(rf"(?i)\b({group})\b" for group in _GROUPS), r"\?\s*$")
