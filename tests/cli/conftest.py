from pathlib import Path

import pytest

FILES = {
    "links.csv": "from,to,gbps,duct\ns,a,10,north\ns,a,4,south\na,b,2.5,north\nb,c,1,\n",
    "nodes.csv": 'id,name,lat,lon,load\ns,Core,52,4,\na,"Ede, Gld",52,5,1\nb,Twin,52,6,20\n'
    "c,Twin,52.1,4,300\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)
