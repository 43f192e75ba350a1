package plain

// These tell of a game that quit without an error as soon as it started.
const (
	EndedAtOnce       = "The game closed as soon as it started."
	EndedAtOnceAdvice = "The game reported no error. If you did not close it yourself, its files may be damaged."
)
