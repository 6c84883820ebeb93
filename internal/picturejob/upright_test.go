package picturejob

import "testing"

func TestAResizeForBrowsersNeedsNoOrientationTag(t *testing.T) {
	photo := rowOf(gray8, 1, 2, 3, 4)
	photo.Meta.Orientation = 6
	for _, text := range []string{"2", "100"} { // the second leaves its size
		size, err := ParseSize(text, false)
		if err != nil {
			t.Fatal(err)
		}
		for format, isTurned := range map[string]bool{"webp": true, "png": true, "jpeg": false, "tiff": false} {
			got := trial{format: format, options: Options{Resize: size}}.process(t, pagesFile(t, photo), resize(*size)).frames[0]
			if (got.Meta.Orientation <= 1) != isTurned || (got.Width == 1) != isTurned {
				t.Errorf("%s at %s is %dx%d, with orientation %d", format, text, got.Width, got.Height, got.Meta.Orientation)
			}
		}
	}
}
