def test_a_moses_system_decodes_plf_as_probabilities(command, tmp_path):
    table, ini, plf, model = (str(tmp_path / name) for name in ("pt", "ini", "plf", "m.far"))
    (tmp_path / "pt").write_text("a ||| x ||| 0.5\nb ||| y ||| 0.5\n")
    (tmp_path / "ini").write_text("TranslationModel0= 1\nInputFeature0= 1\n")
    (tmp_path / "plf").write_text("((('a',0.1,1),('b',0.9,1),),)\n")
    command("translate", "import", "moses", table, "--weights", ini, "-o", model)
    assert command("translate", "decode", model, plf, "--plf")[1] == "y\n"
