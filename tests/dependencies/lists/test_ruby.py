"""Gemfile.lock, and the Ruby that a Gemfile or a gemspec is written in."""

import pytest

from tests.support.lists import complaints, fixture, read, read_uploads, rows


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ('gem "a", :group => :test, :require => false', ["a direct dev"]),
        ('gem "a", groups: %i[development test], platforms: :mri', ["a direct dev"]),
        ('gem "a", group: "test"\ngem "b", group: :assets', ["a direct dev", "b direct"]),
        ('group(:test) { gem "a" }\ngem "b"', ["a direct dev", "b direct"]),
        ('group :test, optional: true do\n  platforms :mri do\n  end\n  gem "a"\nend', ["a direct dev"]),
        ('group :test do\n  gem "a" if b\nend\ngem "b"', ["a direct dev", "b direct"]),
        ('group :test do\n  c = if b\n 1\n end\n  gem "a"\nend', ["a direct dev"]),
        ('gem "a", "~> 1.2"; gem "b", "1.2"; gem "c", "> 1"', ["a direct", "b 1.2 direct", "c direct"]),
        ('path "parts" do\n  gem "a"\nend\ngem "b", :path => c\ngem "c"', ["c direct"]),
        ('git "https://forge.example/a" do\n  gem "a"\nend', ["a direct repository=https://forge.example/a"]),
        ('=begin\ngem "a"\n=end\ngem "b"\n__END__\ngem "c"', ["b direct"]),
        ('s.metadata = { "a" => "b" } if s.respond_to? :metadata=\ns.add_dependency "a"', ["a direct"]),
        ('New.new do |s|\ns.description = <<~A\nfor shops\nA\ns.add_dependency "a"\nend', ["a direct"]),
    ],
)
def test_literal_calls(code, expected):
    found = read(code, "Gemfile")
    assert (rows(found), found.unreadable) == (expected, ())


@pytest.mark.parametrize("call", ["gem name", 'gem "a" + b', "gem(*c)", "eval File.read(a)", "eval_gemfile a"])
def test_what_only_ruby_can_tell_is_unreadable(call):
    (entry,) = read(f'gem "a"\n{call}\n').unreadable
    assert entry.startswith("Line 2") and "Gemfile.lock" in entry


@pytest.mark.parametrize(
    ("name", "end"),
    [
        ("Gemfile.lock", "PLATFORMS"),
        ("Gemfile.lock", "  queue!"),
        ("Gemfile", '  gem "checker"'),
        ("Gemfile", "branch:"),
        ("shop.gemspec", "  spec.add_dev"),
    ],
)
def test_a_cut_is_noticed(name, end):
    assert "cut off" in complaints(fixture(name).partition(end)[0])


def test_the_gemfile_tells_the_lock_file_what_is_for_development():
    gemfile = 'gem "queue"\ngem "windows-clock", platforms: :windows\ngem "checker", group: :test'
    found = rows(read_uploads({"Gemfile.lock": fixture("Gemfile.lock"), "Gemfile": gemfile}))
    assert [row for row in found if "dev" in row] == ["checker 8.0 direct dev", "tracer 0.1 indirect dev"]
    assert len(found) == 5


def test_a_plugins_source_has_gems_too():
    text = "PLUGIN SOURCE\n  remote: a\n  type: b\n  specs:\n    a (1.0)\n\nDEPENDENCIES\n  a!\n"
    assert rows(read(text)) == ["a 1.0 direct"]
