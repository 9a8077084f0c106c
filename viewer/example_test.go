package viewer_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/fbsurf/fbsurf/viewer"
)

func ExampleServe() {
	server, err := viewer.Serve("../examples/vase.yaml", viewer.Options{Set: map[string]float64{"height": 200}})
	if err != nil {
		log.Fatal(err)
	}
	defer server.Close()
	fmt.Println(strings.HasPrefix(server.URL(), "http://127.0.0.1:")) // open it in a browser
	// Output: true
}
