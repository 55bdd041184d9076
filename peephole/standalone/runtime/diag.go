//go:build ignore

package diag

func (e *Error) Error() string { return Visible(e.Pos.String() + ": " + e.Cause) }

// nearest suggests nothing, since all that is parsed here is known to be right.
func nearest(string, []string) (string, bool) { return "", false }
