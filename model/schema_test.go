package model_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/fbsurf/fbsurf/model"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"
)

func TestSchema(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", must(jsonschema.UnmarshalJSON(bytes.NewReader(model.Schema())))); err != nil {
		t.Fatal(err)
	}
	schema := must(compiler.Compile("schema.json"))
	validate := func(data []byte) error {
		var value any
		if err := yaml.Load(data, &value); err != nil {
			t.Fatal(err)
		}
		return schema.Validate(value)
	}
	for _, path := range append(must(filepath.Glob(reference+"/*.yaml")), must(filepath.Glob("../examples/*.yaml"))...) {
		if err := validate(must(os.ReadFile(path))); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
	for _, text := range []string{
		"units: feet", "part: {}", "parts: {p: {wall: 2}}", "parts: {p: {revolve: {angle: 1}}}",
		"curves: {c: {points: [[1]]}}", "curves: {c: {circle: 1, round: 1}}", "curves: {c: {circle: 1, polyline: []}}",
	} {
		if validate([]byte(text)) == nil {
			t.Errorf("the schema takes %s", text)
		}
	}
}
