package numeric

// MarshalJSON returns String, as a JSON number.
func (x Fixed[R, S]) MarshalJSON() ([]byte, error) { return x.MarshalText() }

// MarshalJSON returns String, as a JSON number.
func (x Fixed128[S]) MarshalJSON() ([]byte, error) { return x.MarshalText() }

// MarshalJSON returns String, as a JSON number, or fails as [Dynamic.AppendText] does.
func (d Dynamic) MarshalJSON() ([]byte, error) { return d.MarshalText() }

// UnmarshalJSON reads a number, or a string that holds one, as [Parse] does. A null leaves x alone.
func (x *Fixed[R, S]) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	return x.UnmarshalText(unquoted(data))
}

// UnmarshalJSON reads a number, or a string that holds one, as [Parse] does. A null leaves x alone.
func (x *Fixed128[S]) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	return x.UnmarshalText(unquoted(data))
}

// UnmarshalJSON reads a number, or a string that holds one, as [Dynamic.UnmarshalText]
// does. A null leaves d alone.
func (d *Dynamic) UnmarshalJSON(data []byte) error {
	if isNull(data) {
		return nil
	}
	return d.UnmarshalText(unquoted(data))
}

func isNull(data []byte) bool { return string(data) == "null" }

func unquoted(data []byte) []byte {
	if last := len(data) - 1; last > 0 && data[0] == '"' && data[last] == '"' {
		return data[1:last]
	}
	return data
}
