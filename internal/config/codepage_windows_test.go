package config

import "testing"

func TestTheSystemsCodePageIsUsed(t *testing.T) {
	defer func(before func() uint32) { systemCodePage = before }(systemCodePage)
	systemCodePage = func() uint32 { return 1251 }
	if c := load(t, write(t, cyrillic)); c.Game("ttr").Name != "Её город" || c.Warnings != nil {
		t.Errorf("got %+v", c)
	}
}
