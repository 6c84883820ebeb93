package soundjob

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// This reads the source of the sound filters and of this package. Wherever a
// conversion to a sample's type could overflow, package numeric must do it instead.
func TestSamplesNarrowOnlyThroughNumeric(t *testing.T) {
	listing, err := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", ".").Output()
	if err != nil {
		t.Skip("it needs the go command: ", err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	files := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })}
	for _, folder := range []string{".", "../../filters"} {
		info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
		if _, err := config.Check(folder, files, parseFolder(t, files, folder), info); err != nil {
			t.Fatal(err)
		}
		for expression := range info.Types {
			call, isCall := expression.(*ast.CallExpr)
			if !isCall || !info.Types[call.Fun].IsType() {
				continue
			}
			at, from := files.Position(call.Pos()), info.Types[call.Args[0]]
			isSound := !strings.HasPrefix(filepath.Base(at.Filename), "picture_")
			if isSound && from.Value == nil && canOverflow(info.Types[call.Fun].Type, from.Type) {
				t.Errorf("%s: %s can overflow", at, types.ExprString(call))
			}
		}
	}
}

func parseFolder(t *testing.T, files *token.FileSet, folder string) (parsed []*ast.File) {
	t.Helper()
	names, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(files, name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		parsed = append(parsed, file)
	}
	if parsed == nil {
		t.Fatalf("no source in %s", folder)
	}
	return parsed
}

// canOverflow takes a type parameter for its narrowest type as a target, and for its
// widest as a source.
func canOverflow(to, from types.Type) bool {
	reach := map[types.BasicKind]int{
		types.Int8: 7, types.Uint8: 8, types.Int16: 15, types.Uint16: 16, types.Int32: 31, types.Uint32: 32,
		types.Int: 63, types.Int64: 63, types.Uint: 64, types.Uint64: 64, types.Float32: 128, types.Float64: 1024,
	}
	bits := func(t types.Type, ofParameter types.BasicKind) int {
		if _, isParameter := t.(*types.TypeParam); isParameter {
			return reach[ofParameter]
		}
		if basic, isBasic := t.Underlying().(*types.Basic); isBasic {
			return reach[basic.Kind()]
		}
		return 0
	}
	target := bits(to, types.Int16)
	isSample := target > 0 && target <= reach[types.Uint32] || target == reach[types.Float32]
	return isSample && !types.Identical(to, from) && bits(from, types.Float64) > target
}
