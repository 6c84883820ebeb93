package picturejob

func toSRGB() Step { panic("--srgb is not built yet") }
