//go:build unix

package tests

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// withPhotos moves to a folder that has d/a.png, d/b.heic, d/c.avif and d/e.jxl, and its own TMPDIR.
func withPhotos(t *testing.T) {
	t.Helper()
	need(t, "vips")
	inFolderWithTemp(t)
	run(t, 0, "vips thumbnail", root+"/samples/pictures/dusk.png", "d/a.png[strip]", "96")
	for _, output := range []string{"b.heic[strip,bitdepth=8,Q=90]", "c.avif[strip,bitdepth=8,Q=90]", "e.jxl[Q=95]"} {
		run(t, 0, "vips copy d/a.png d/"+output)
	}
}

func names(t *testing.T, folder string) string {
	t.Helper()
	return strings.Join(slices.Sorted(maps.Keys(tree(t, folder))), " ")
}

func TestAFolderOfPhotosIsLikeAnyOther(t *testing.T) {
	withPhotos(t)
	if got := run(t, 0, "satimg brighten 9 d -o same --json"); statuses(t, got) != "ok ok ok ok" || strings.Contains(got.stderr, "warning") || names(t, "same") != "a.png b.heic c.avif e.jxl" {
		t.Errorf("got %v", got)
	}
	for _, name := range []string{"heic", "avif", "jxl"} {
		if got := run(t, 0, "satimg info same --json").stdout; !strings.Contains(got, `"format":"`+name+`","width":96`) {
			t.Errorf("no %s in %s", name, got)
		}
	}
	if run(t, 0, "satimg brighten 9 d -o asked --format same"); !maps.Equal(tree(t, "asked"), tree(t, "same")) {
		t.Errorf("--format same gives %s", names(t, "asked"))
	}
	put(t, "-odd [Q=1] $(name).HEIF", contents(t, "d/b.heic"))
	run(t, 0, "satimg overlay d/e.jxl -o marked[0].avif --", "-odd [Q=1] $(name).HEIF")
	run(t, 0, "satimg mix d/b.heic d/c.avif -o mix.jxl")
	run(t, 0, "satimg levels auto d/c.avif -o levels.png")
	piped := finish(t, exec.Command("sh", "-c", "satimg convert d/a.png -f jxl --lossless | satimg convert -f avif | satimg convert -f pam"))
	if want := run(t, 0, "satimg convert d/a.png -f pam --strip").stdout; piped.stdout != want {
		t.Errorf("without loss through pipes: %s", piped.stderr)
	}
	if got := run(t, 0, "satimg --version").stdout; !strings.Contains(got, "delegate: vips 8.") {
		t.Errorf("the version is %q", got)
	}
}

func TestAWalkedPhotoIsSetAsideAndNeverReplaced(t *testing.T) {
	withPhotos(t)
	before := tree(t, "d")
	if got := run(t, 0, "satimg brighten 9 d --in-place --json"); statuses(t, got) != "ok skipped skipped skipped" || contents(t, "d/b.heic") != before["b.heic"] {
		t.Errorf("in place: %v", got)
	}
	put(t, "d/a.HEIC", before["b.heic"])
	if got := run(t, 0, "satimg convert d -o out -f bmp --json -q"); statuses(t, got) != "skipped ok ok ok ok" || !strings.Contains(got.stderr, "collide") {
		t.Errorf("a collision: %v", got)
	}
	standIn(t, "vips", "")
	if got := run(t, 0, "satimg convert d -o bare --json -q"); statuses(t, got) != "skipped ok skipped skipped skipped" || strings.Count(got.stderr, "apt-get install libvips-tools") != 4 {
		t.Errorf("without vips: %v", got)
	}
	if got := run(t, 0, "satimg --version").stdout; strings.Contains(got, "delegate") {
		t.Errorf("without vips, the version is %q", got)
	}
}

func TestALossyPhotoThatIsReplacedIsKept(t *testing.T) {
	withPhotos(t)
	run(t, 0, "satimg convert d/a.png -o d/exact.jxl --lossless")
	before := tree(t, "d")
	if got := run(t, 0, "satimg convert d/b.heic d/c.avif d/e.jxl d/exact.jxl --strip --in-place --json"); strings.Count(got.stdout, `"lost":["depth"]`) != 3 {
		t.Errorf("got %v", got)
	}
	after := tree(t, "d")
	for _, name := range []string{"b.heic", "c.avif", "e.jxl"} {
		if after[name+".orig"] != before[name] {
			t.Errorf("%s is not kept", name)
		}
	}
	if len(after) != len(before)+3 {
		t.Errorf("there are %s", names(t, "d"))
	}
}

func TestAnotherPictureFromVipsIsRefused(t *testing.T) {
	withPhotos(t)
	standIn(t, "vips", `case "$1" in png*) taken=$(cksum);; esac; exec "$REAL" crop d/a.png "$3" 0 0 64 9`)
	put(t, "d/small.pgm", grey(9, 9))
	for _, line := range []string{"d/b.heic -o x.png", "d/small.pgm -o x.jxl", "d/small.pgm -o x.heic"} {
		if got := run(t, 1, "satimg convert "+line); !strings.Contains(got.stderr, "64x9") {
			t.Errorf("%s says %q", line, got.stderr)
		}
	}
}

func TestAPhotoComesOutUprightOnce(t *testing.T) {
	withPhotos(t)
	for _, program := range []string{"exiftool", "convert", "avifenc", "cjxl"} {
		need(t, program)
	}
	// What irot and imir must be for each of EXIF's orientations.
	transforms := []string{1: "", "--imir 1", "--irot 2", "--imir 0", "--irot 1 --imir 0", "--irot 3", "--irot 1 --imir 1", "--irot 1"}
	run(t, 0, "convert d/a.png -crop 64x48+0+0 +repage -sampling-factor 1x1 -quality 95 stored.jpg")
	put(t, "in/.keep", "")
	for orientation := 1; orientation <= 8; orientation++ {
		name := fmt.Sprint("in/", orientation)
		run(t, 0, fmt.Sprintf("exiftool -n -EXIF:Orientation=%d -XMP-tiff:Orientation=%[1]d -DateTimeOriginal=2020:01:02_03:04:05 stored.jpg -o %s.jpg", orientation, name))
		run(t, 0, "convert "+name+".jpg -auto-orient -strip "+fmt.Sprint(orientation, ".png"))
		run(t, 0, "avifenc -s 10 --min 0 --max 4 "+name+".jpg "+name+"a.avif "+transforms[orientation])
		run(t, 0, "cjxl "+name+".jpg "+name+"j.jxl")
	}
	run(t, 0, "satimg convert in -o out -f png")
	jpegs := "in/1.jpg in/2.jpg in/3.jpg in/4.jpg in/5.jpg in/6.jpg in/7.jpg in/8.jpg"
	for _, format := range []string{"heic", "avif", "jxl"} {
		run(t, 0, "satimg convert "+jpegs+" -o out --quality 90 --compression fast -f "+format)
	}
	seen := run(t, 0, "exiftool -q -n -a -f -p $FileName,$EXIF:Orientation,$XMP:Orientation,$DateTimeOriginal out").stdout
	for name := range tree(t, "out") {
		if name[1:] == ".png" { // from a JPEG, whose tag it keeps
			continue
		}
		if !strings.Contains(seen, name+",1,1,2020") {
			t.Errorf("%s has other tags in:\n%s", name, seen)
		}
		run(t, 0, "vips copy out/"+name+" shown.ppm[strip]")
		// Without the right turn, it is under 20 dB.
		said := finish(t, exec.Command("compare", "-metric", "psnr", name[:1]+".png", "shown.ppm", "null:")).stderr
		var quality float64
		if _, err := fmt.Sscan(said, &quality); err != nil || quality < 30 {
			t.Errorf("%s: %s", name, said)
		}
	}
}
